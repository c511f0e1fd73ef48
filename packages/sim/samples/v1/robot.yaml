version: 1
controller: cm5
adapter: { latency_ms: 16, echo: true, stray_bytes: false, max_baud: 1000000 }
servos:
  - { id: 1, set: { present_position: 300 } }
  - { id: 2, model: RX-28, baud: 57600, alarms: [overload] }
  - { id: 3, model: DX-117, plugged_at: 5s }
  - { id: 100, model: AX-S1 }

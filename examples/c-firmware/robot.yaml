version: 1
controller: cm2
servos:
  - { id: 1, model: AX-12A }
  - { id: 2, model: RX-28 }

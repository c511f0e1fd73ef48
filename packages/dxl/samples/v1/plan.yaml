version: 1
servos:
  - { id: 1, set: { id: 2, baud: 57600 } }
  - { id: 2, model: AX-12A, set: { id: 1, max_torque: 50% } }

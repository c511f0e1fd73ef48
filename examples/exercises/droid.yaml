# A small walker: a hip and an ankle on each side, and a sensor in front.
version: 1
controller: cm2
servos:
  - { id: 1, model: AX-12A } # right hip
  - { id: 2, model: AX-12A } # left hip
  - { id: 3, model: AX-12A } # right ankle
  - { id: 4, model: AX-12A } # left ankle
  - { id: 100, model: AX-S1 }

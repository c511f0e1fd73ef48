# What the robot is made of. It is the virtual robot too: -p sim:robot.yaml
version: 1
controller: cm2
servos:
  - { id: 1, model: AX-12A } # right hip
  - { id: 2, model: AX-12A } # left hip
  - { id: 3, model: AX-12A } # right ankle
  - { id: 4, model: AX-12A } # left ankle
  - { id: 100, model: AX-S1 } # looks ahead

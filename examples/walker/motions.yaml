# The ankles lean the body over one foot while the hips swing the other. 0 degrees is the centre.
version: 1
servos: 1-4
units: degrees
pages:
  - page: 1
    name: stand
    accel: 12
    poses:
      - { time: 0.4s, at: [0, 0, 0, 0] }
  - page: 2
    name: walk
    accel: 12
    next: 2
    exit: 1
    poses:
      - { time: 0.32s, at: [0, 0, 12, 20] }
      - { time: 0.32s, at: [22, 18, 0, 0] }
      - { time: 0.32s, at: [0, 0, -20, -12] }
      - { time: 0.32s, at: [-18, -22, 0, 0] }
  - page: 3
    name: turn
    accel: 12
    poses:
      - { time: 0.32s, at: [0, 0, 12, 20] }
      - { time: 0.32s, at: [20, -20, 0, 0] }
      - { time: 0.32s, at: [0, 0, -20, -12] }
      - { time: 0.32s, at: [0, 0, 0, 0] }

# Written by hand, with every key of version 1.
version: 1
servos: 1-3
calibration: { 2: -4 }
pages:
  - name: rest
    poses:
      - { at: 512 512 512, time: 0.5s }

  - page: 4
    name: swing
    repeat: 2
    accel: 8
    next: swing
    exit: rest
    slope: { 1-2: 6, 3: 4/7 }
    poses:
      - { at: 400 600 512, time: 40, pause: 10 }
      - { at: { 1: 600, 3: 30deg }, time: 400ms }

  - name: nod
    servos: 3
    speed: 48
    poses:
      - { at: [450], speed: 20 }

version: 1
robot: droid.yaml
motions: droid-motions.yaml
name: a step for each button
duration: 2.8s
steps:
  - { at: 0.4s, press: up }
  - { at: 1s, press: down }
  - { at: 1.6s, press: right }
  - { at: 2.2s, press: left }
expect:
  pages: [1, 12, 13, 14, 15]
  servos: { 3: { present_position: { min: 158deg, max: 162deg } } }

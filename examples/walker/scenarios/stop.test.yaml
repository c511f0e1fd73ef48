version: 1
name: DOWN brings it to a stand
program: ../walker.bcp
robot: ../robot.yaml
motions: ../motions.yaml
duration: 4s
steps:
  - { at: 1s, press: down }
expect:
  pages: [1, 2, 1]
  ended: true
  servos: { 1: { present_position: { min: 148deg, max: 152deg } } }

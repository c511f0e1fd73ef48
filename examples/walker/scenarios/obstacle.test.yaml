version: 1
name: it turns from an obstacle and walks on
program: ../walker.bcp
robot: ../robot.yaml
motions: ../motions.yaml
duration: 4s
steps:
  - { at: 1s, expect: { led: on }, set: { 100: { ir_center: 200 } } }
  - { at: 2.5s, expect: { led: off }, set: { 100: { ir_center: 0 } } }
expect:
  pages: [1, 2, 1, 3, 2]
  prints: [0, 1]

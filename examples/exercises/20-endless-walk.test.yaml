version: 1
robot: droid.yaml
motions: droid-motions.yaml
name: it stops, stands, steps back and walks on
duration: 1.7s
steps:
  - { at: 0.6s, set: { 100: { ir_center: 200 } }, expect: { pages: [16, 16] } }
  - { at: 1.2s, set: { 100: { ir_center: 10 } } }
expect:
  pages: [16, 16, 1, 13, 16]

version: 1
robot: droid.yaml
motions: droid-motions.yaml
name: it steps back while something is near
duration: 1.8s
steps:
  - { at: 0.6s, set: { 100: { ir_center: 200 } } }
  - { at: 1.4s, set: { 100: { ir_center: 10 } } }
expect:
  pages: [12, 12, 13, 13, 12]

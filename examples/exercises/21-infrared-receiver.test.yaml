version: 1
robot: droid.yaml
motions: droid-motions.yaml
name: one step for each value received
duration: 1.8s
steps:
  - { at: 0.4s, set: { 100: { remocon_rx: button.up } } }
  - { at: 1.1s, set: { 100: { remocon_rx: button.left } } }
expect:
  pages: [1, 12, 15]

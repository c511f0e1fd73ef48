version: 1
robot: droid.yaml
motions: droid-motions.yaml
name: one step for each value received
duration: 2s
steps:
  - { at: 0.8s, remocon: button.down }
  - { at: 1.4s, remocon: button.right }
expect:
  pages: [1, 13, 14]

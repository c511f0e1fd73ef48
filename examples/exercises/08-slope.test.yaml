version: 1
name: it swings with soft slopes
duration: 0.9s
steps:
  - { at: 0.1s, expect: { servos: { 1: { goal_position: 60deg } } } }
expect:
  servos:
    1: { cw_compliance_slope: 128, ccw_compliance_slope: 128, goal_position: 240deg }

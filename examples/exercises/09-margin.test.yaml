version: 1
name: it goes to the centre and leaves a margin
duration: 2s
steps:
  - { at: 0s, set: { 1: { present_position: 100deg } } }
expect:
  ended: true
  servos:
    1:
      cw_compliance_margin: 51
      ccw_compliance_margin: 51
      present_position: { min: 135deg, max: 165deg }

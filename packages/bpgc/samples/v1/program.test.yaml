version: 1
program: program.yaml
duration: 2s
tests:
  - name: it prints, reaches and stands
    steps:
      - { at: 0s, set: { 100: { ir_center: 40 } }, press: [up, left], for: 50ms, remocon: 5 }
      - { at: 0.1s, expect: { servos: { 1: { goal_position: 60deg } }, ended: false } }
    expect:
      prints: [2, 6, 3, 9, 0]
      pages: { starts_with: [1], ends_with: [1], contains: [1], count: { min: 1 } }
      sent: []
      led: off
      led_changes: []
      ended: true

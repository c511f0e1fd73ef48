version: 1
name: the buttons choose the range
duration: 0.7s
steps:
  - { at: 0.1s, press: down, set: { 100: { ir_center: 75 } } }
  - { at: 0.3s, expect: { servos: { 100: { obstacle_compare: 0 } } } }
  - { at: 0.4s, press: up }
expect:
  servos: { 100: { obstacle_compare: 32 } }
  prints: { ends_with: [75] }

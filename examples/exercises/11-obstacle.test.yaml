version: 1
name: a digit for each side
duration: 0.8s
steps:
  - { at: 0s, set: { 100: { ir_right: 90 } } }
  - { at: 0.2s, set: { 100: { ir_left: 150 } }, expect: { prints: { ends_with: [0] } } }
  - { at: 0.4s, set: { 100: { ir_center: 150 } }, expect: { prints: { ends_with: [1] } } }
  - { at: 0.6s, set: { 100: { ir_left: 0, ir_center: 0, ir_right: 150 } }, expect: { prints: { ends_with: [11] } } }
expect:
  prints: { ends_with: [100] }

version: 1
name: one print a second
duration: 2.5s
steps:
  - { at: 0.5s, expect: { prints: [1] } }
  - { at: 1.5s, expect: { prints: [1, 1] } }
expect: { prints: [1, 1, 1] }

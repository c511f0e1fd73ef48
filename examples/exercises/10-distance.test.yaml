version: 1
name: the reading rises as a hand comes near
duration: 0.6s
steps:
  - { at: 0.2s, set: { 100: { ir_center: 60 } } }
  - { at: 0.4s, set: { 100: { ir_center: 240 } } }
expect:
  prints: { starts_with: [0], contains: [60], ends_with: [240] }

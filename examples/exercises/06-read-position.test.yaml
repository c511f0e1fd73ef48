version: 1
name: it follows the hand
duration: 0.6s
steps:
  - { at: 0s, set: { 1: { present_position: 60deg } } }
  - { at: 0.3s, set: { 1: { present_position: 240deg } } }
expect:
  prints: { starts_with: [205], ends_with: [819] }

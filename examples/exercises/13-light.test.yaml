version: 1
name: a lamp in front shows in the middle column
duration: 0.4s
steps:
  - { at: 0s, set: { 100: { light_left: 10, light_center: 20, light_right: 30 } } }
  - { at: 0.2s, set: { 100: { light_center: 250 } } }
expect:
  prints: { starts_with: [10, 20, 30], contains: [10, 250, 30] }

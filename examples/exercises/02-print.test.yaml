version: 1
name: 1 and 2 alternate
duration: 0.2s
expect:
  prints: { starts_with: [1, 2, 1, 2, 1, 2] }
  ended: false

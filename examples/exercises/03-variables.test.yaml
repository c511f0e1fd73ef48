version: 1
name: it counts from 1
duration: 0.5s
expect:
  prints: { starts_with: [1, 2, 3], contains: [99, 100, 101] }

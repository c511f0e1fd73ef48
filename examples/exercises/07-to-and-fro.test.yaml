version: 1
name: it reaches each end before it turns back
duration: 2.5s
expect:
  prints: { starts_with: [60deg, 240deg, 60deg] }
  servos: { 1: { moving_speed: 1023 } }

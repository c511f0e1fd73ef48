version: 1
name: a clap is remembered until U is pressed
duration: 0.8s
steps:
  - { at: 0.1s, set: { 100: { sound_data: 230, sound_count: 1 } } }
  - { at: 0.2s, set: { 100: { sound_data: 128 } } }
  - { at: 0.4s, press: up, expect: { prints: { contains: [230, 230, 1, 128, 230, 1] } } }
expect:
  servos: { 100: { sound_max_hold: { max: 128 }, sound_count: 0 } }

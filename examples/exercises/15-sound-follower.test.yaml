version: 1
name: the joint follows the noise
duration: 1.2s
steps:
  - { at: 0.2s, set: { 100: { sound_data: 200 } }, expect: { servos: { 1: { present_position: 512 } } } }
expect:
  servos: { 1: { present_position: 800 } }

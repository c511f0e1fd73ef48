version: 1
name: U, D and START
duration: 1.5s
steps:
  - { at: 0.1s, expect: { led: off } }
  - { at: 0.2s, press: up }
  - { at: 0.4s, expect: { led: on } }
  - { at: 0.5s, press: down }
  - { at: 0.7s, expect: { led: off, ended: false } }
  - { at: 0.8s, press: start, for: 50ms }
expect: { ended: true }

version: 1
name: it sends the button
duration: 0.8s
steps:
  - { at: 0.1s, press: up }
  - { at: 0.5s, press: left, expect: { servos: { 100: { remocon_tx: button.up } } } }
expect:
  servos: { 100: { remocon_tx: button.left } }

version: 1
name: it sends the button
duration: 1.2s
steps:
  - { at: 0.5s, press: down }
  - { at: 0.9s, press: right }
expect:
  sent: [button.down, button.right]

version: 1
name: the LED comes on and stays on
duration: 0.5s
expect: { led_changes: [on], ended: false }

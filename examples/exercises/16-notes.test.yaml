version: 1
name: three notes of a second each
duration: 3.5s
steps:
  - { at: 0.9s, expect: { servos: { 100: { buzzer_note: 15 } } } }
  - { at: 1.1s, expect: { servos: { 100: { buzzer_note: 19 } } } }
  - { at: 2.1s, expect: { servos: { 100: { buzzer_note: 22 } } } }
  - { at: 2.9s, expect: { ended: false } }
expect: { ended: true }

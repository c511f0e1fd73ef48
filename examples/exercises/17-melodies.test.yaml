version: 1
name: each melody plays to its end before the next
duration: 2.5s # a virtual melody lasts a second
expect:
  prints: [0, 1, 2]
  servos: { 100: { buzzer_note: 2, buzzer_time: buzzer.melody } }

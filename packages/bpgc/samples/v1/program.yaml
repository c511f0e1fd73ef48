version: 1
const: { ARM: 1, REACH: 60deg }
var: [spare at 7]
program:
  - start
  - load: { to: count, from: 0 }
  - label: again
  - compute: { to: count, from: count + 1 }
  - if: count < 3
    then:
      - jump: again
  - for: i
    from: 1
    to: 4
    do:
      - if: i == 1
        then: [continue]
        else_if:
          - { if: i == 4, then: [break] }
        else:
          - println: [i, i * (count + spare)]
  - while: count > 0
    do:
      - set: { to: count, from: count - 1 }
  - IF count = 0 THEN CALL reach
  - loop:
      - print: count
      - break:
  - play: 1
  - wait: motion
  - wait: 0.25s
  - end
  - sub: reach
    do:
      - load: { to: dxl(ARM).goal_position, from: REACH }
      - wait: { until: dxl(ARM).moving == 0 }
      - return

version: 1
behavior: blink.bcp
motions: { file: nod.csv, pages: 1 }
servos:
  - { id: 1-2, model: AX-12A }
  - 100

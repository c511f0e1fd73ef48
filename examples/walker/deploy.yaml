# What `cmflash deploy` puts on a board, and the servos that must be there.
version: 1
behavior: walker.bcp
motions: motions.yaml
servos:
  - { id: 1-4, model: AX-12A }
  - { id: 100, model: AX-S1 }

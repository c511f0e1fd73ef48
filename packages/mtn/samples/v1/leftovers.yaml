version: 1
servos: 1-3
whole: true
calibration: { 2: -4 }
pages:
  - page: 1
    name: rest
    poses:
      - { at: 512 512 512, time: 64 }

  - page: 4
    name: swing
    repeat: 2
    accel: 8
    next: 4
    exit: 1
    slope: { 1-2: 6, 3: 4/7 }
    poses:
      - { at: 400 600 512, time: 40, pause: 10 }
      - { at: 600 600 614, time: 51 }

  - page: 5
    name: nod
    servos: 3
    speed: 48
    poses:
      - { at: 450, speed: 20 }

# Nothing below needs reading or editing. It holds the stale and stray bytes of the original file, so that
# converting back gives the same bytes. Without it you get a clean file with the same motions.
leftovers:
  layout: 128
  stale:
    1: K0otLmFgyM9JYRgFIxEAAA==
  checksums:
    1: "8F for 50"
  slots:
    2: erased
    3: AQAC//0AAQIDBAUGBwgJCgsMDQ4OGhESExQVNhc4GRobHB0ey3V0d3ZxcHNyfXx/fnl4e3plZGdmYWBjYm1sb25paGtqQAFCA0QFRgdICUoLTA1OD1ARUhNUFVYXWBlaG1wdXh9gIWIjZCVmJ2gpaitsLW4vcDFyM3Q1djd4OXo7fD1+f4DBgsOExYbHiMmKy4zNjs+Q0ZLTlNWW15jZmtuc3Z7foOGi46Tlpueo6arrrO2u77DxsvO09bb3uPm6+7z9vr/AgcKDxIXGh8iJyovMjc6P0JHSk9SV1pfYmdqb3J3en+Ch4qPkpean6Knqq+yt7q/wsfKz9LX2t/i5+rv8vf7/AEECQwRFBkcISQpLDE0OTxBRElMUVRZXGFkaWxxdHl8gYSJjJGUmZyhpKmssbS5vMHEyczR1Nnc4eTp7PH0+P0ABQgNEBUYHSAlKC0wNTg9QEVITVBVWF1gZWhtcHV4fYCFiI2QlZidoKWorbC1uL3AxcjN0NXY3eDl6O3w9fn+AwYLDhMWGx4jJisuMzY7PkNGS05TVlteY2ZrbnN2e36DhouOk5abnqOmq66ztru+w8bLztPW297j5uvu8/b6/wIHCg8SFxofIicqLzI3Oj9CR0pPUldaX2Jnam9yd3p/goeKj5KXmp+ip6qvsre6v8LHys/S19rf4ufq7/L3+/w==

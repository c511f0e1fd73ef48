# Limits that keep each joint off its frame, whatever a motion asks. For `dxl apply`; 150deg is the centre.
version: 1
servos:
  - { id: 1, model: AX-12A, set: { cw_angle_limit: 110deg, ccw_angle_limit: 190deg } }
  - { id: 2, model: AX-12A, set: { cw_angle_limit: 110deg, ccw_angle_limit: 190deg } }
  - { id: 3, model: AX-12A, set: { cw_angle_limit: 120deg, ccw_angle_limit: 180deg } }
  - { id: 4, model: AX-12A, set: { cw_angle_limit: 120deg, ccw_angle_limit: 180deg } }

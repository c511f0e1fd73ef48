version: 1
servos:
  - id: 1
    model: AX-12A
    baud: 1000000
    settings:
      return_delay_time: 250
      cw_angle_limit: 0
      ccw_angle_limit: 1023
      temperature_limit: 70
      min_voltage_limit: 60
      max_voltage_limit: 140
      max_torque: 1023
      status_return_level: 2
      alarm_led: 36
      shutdown: 36
  - id: 100
    model: AX-S1
    baud: 1000000
    settings:
      return_delay_time: 250
      status_return_level: 2
      obstacle_compare_eeprom: 32
      light_compare_eeprom: 32

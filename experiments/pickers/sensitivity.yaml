# @package _global_
defaults:
  - /common/solving
  - _self_

size: isg4
count: 6
methods: [anneal]
factors:  # Each changes on its own.
  robot_speed_m_s: [0.4, 0.7, 1.0, 1.3, 1.6, 2.0]
  robots: [7, 8, 10, 14]
  robot_kg: [20, 24, 36, 72]
  robot_dm3: [85, 100, 130, 200]
time_limit: 1
out: outputs/studies/pickers/sensitivity

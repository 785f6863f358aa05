# @package _global_
defaults:
  - /pickers/delays
  - _self_

count: 8
slower_pct: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50]
time_limit: 180
out: outputs/studies/pickers/paper/delays

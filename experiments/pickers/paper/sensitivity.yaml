# @package _global_
defaults:
  - /pickers/sensitivity
  - _self_

count: 8
time_limit: 180
out: outputs/studies/pickers/paper/sensitivity

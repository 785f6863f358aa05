# @package _global_
defaults:
  - /pickers/zoning
  - _self_

count: 8
time_limit: 180
out: outputs/studies/pickers/paper/zoning

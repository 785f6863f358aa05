# @package _global_
defaults:
  - /energy/methods
  - _self_

count: 240
time_limit: 3600
out: outputs/studies/energy/paper/methods

# @package _global_
defaults:
  - /pods/period_length
  - _self_

count: 10
samples: 20000
time_limit: 600
out: outputs/studies/pods/paper/period_length

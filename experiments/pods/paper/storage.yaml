# @package _global_
defaults:
  - /pods/storage
  - _self_

count: 10
time_limit: 600
out: outputs/studies/pods/paper/storage

# @package _global_
defaults:
  - /pods/neighbourhood_size
  - _self_

count: 10
work: 60
out: outputs/studies/pods/paper/neighbourhood_size

# @package _global_
defaults:
  - /pods/neighbourhood_size
  - _self_

count: 10
blocks: [[8, 1], [12, 1], [12, 2], [12, 3], [16, 2], [16, 3]]
variety:
  low: [20, 28]
  high: [30, 42]
work: 60
out: outputs/studies/pods/paper/neighbourhood_size

# @package _global_
defaults:
  - /study
  - _self_

size: medium-moderate
count: 1
blocks: [[3, 1], [8, 1], [12, 1], [12, 2], [12, 3], [16, 2], [16, 3]]  # Periods and stations.
variety:  # Orders and pods, besides the block's own.
  low: [20, 28]
  high: [30, 42]
iterations: 30
work: 0.2  # CP-SAT's deterministic seconds for a repair.
out: outputs/studies/pods/neighbourhood_size

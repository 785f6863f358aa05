# @package _global_
defaults:
  - /common/study
  - _self_

size: medium-moderate
count: 2
blocks: [[3, 1], [6, 1], [12, 1], [3, 2], [6, 2]]  # Periods and stations.
variety:  # Orders and pods, besides the block's own.
  low: [5, 7]
  high: [10, 14]
iterations: 30
work: 0.3  # CP-SAT's deterministic seconds for a repair.
out: outputs/studies/pods/neighbourhood_size

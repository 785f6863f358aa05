# @package _global_
defaults:
  - /common/solving
  - _self_

size: isg4
count: 6
methods: [anneal]
zones: [[1, 1], [2, 1], [1, 2], [2, 2], [4, 1]]  # Along the aisles, and across them.
time_limit: 1
out: outputs/studies/pickers/zoning

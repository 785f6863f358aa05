# @package _global_
defaults:
  - /common/solving
  - _self_

size: isg4
count: 3
methods: [anneal]
counts: [3, 4, 5, 6]  # Of pickers.
speeds_m_s: [0.7, 1.1, 1.5]
time_limit: 1
out: outputs/studies/pickers/pickers

# @package _global_
defaults:
  - /common/solving
  - /regression: grid
  - _self_

size: medium-tight
count: 3
methods: [lto, anneal]
lengths_s: [20, 30, 50, 60, 120]  # Changes are against 30.
horizon_s: 1200
samples: 0  # To train a model for each length. With 0, all use the same.
time_limit: 12
out: outputs/studies/pods/period_length

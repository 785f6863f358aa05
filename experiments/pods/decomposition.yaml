# @package _global_
defaults:
  - /solving
  - _self_

size: [small-tight, medium-tight]  # Each also runs with one more place at each intersection, and no limit.
count: 3
methods: [greedy, two-stage, three-stage, lto]  # Changes are against the first.
time_limit: 6
out: outputs/studies/decomposition

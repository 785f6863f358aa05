# @package _global_
defaults:
  - /common/solving
  - _self_

size: [small-tight, medium-tight]  # Each also runs with one more place at each intersection, and no limit.
count: 2
methods: [anneal, two-stage, three-stage, lto, greedy]  # Changes are against the first.
time_limit: 8
out: outputs/studies/pods/decomposition

# @package _global_
defaults:
  - /common/solving
  - _self_

size: [tiny, small, medium, large]
count: 6  # A row has 12 settings, or 3 for tiny.
methods: [two-phase, anneal, integrated, matheuristic, stochastic, oracle, lto, random]  # Changes are against the first.
left_out: {oracle: [medium, large], stochastic: [medium, large]}
time_limit: 4
out: outputs/studies/energy/methods

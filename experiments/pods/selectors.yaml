# @package _global_
defaults:
  - /common/solving
  - _self_

size: [small-tight, small-moderate, medium-tight, medium-moderate]
count: 3
methods: [lto, greedy, random, domain, enhanced, adaptive]  # Changes are against the first.
budgets: [100, 1000]   # The candidates of enhanced.
starts: [empty, beam]  # Each has its rows. In best.csv, a selector is credited with its best.
time_limit: 10
out: outputs/studies/pods/selectors

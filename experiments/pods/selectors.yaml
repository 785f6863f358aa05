# @package _global_
defaults:
  - /common/solving
  - _self_

size: [small-tight, small-moderate, medium-tight, medium-moderate]
count: 3
methods: [lto, greedy, random, domain, enhanced]  # Changes are against the first.
budgets: [100, 1000]  # The candidates of enhanced.
starts: [empty]       # A selector is credited with its best.
time_limit: 10
out: outputs/studies/pods/selectors

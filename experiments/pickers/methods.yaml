# @package _global_
defaults:
  - /common/solving
  - _self_

size: [isg1, isg2, isg3, isg4]
count: 3
methods: [crg, anneal, exact, cg, crg-timed, lto, random, nearest]  # Changes are against the first.
most_orders: {exact: 40, crg-timed: 40}
time_limit: 5
time_limits: {}  # For single methods, such as +time_limits.anneal=20.
out: outputs/studies/pickers/methods

# @package _global_
defaults:
  - /common/solving
  - _self_

size: III-2
count: 3
methods: [anneal]
factors:  # Each changes on its own.
  length: [6, 12, 18]
  width: [5, 10, 15]
  totes: [30, 60, 90]
  orders: [15, 30, 45]
  robots: [5, 15, 25, 45]
  stations: [2, 5, 8]
time_limit: 2
out: outputs/studies/totes/sensitivity

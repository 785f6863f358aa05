# @package _global_
# The paper has nine values of each factor, which are in an appendix that we lack.
defaults:
  - /totes/sensitivity
  - _self_

count: 10
methods: [anneal, rmha]
factors:
  length: [4, 6, 8, 10, 12, 14, 16, 18, 20]
  width: [2, 4, 6, 8, 10, 12, 14, 16, 18]
  totes: [30, 40, 50, 60, 70, 80, 90, 100, 110]
  orders: [10, 15, 20, 25, 30, 35, 40, 45, 50]
  robots: [5, 10, 15, 20, 25, 30, 35, 40, 45]
  stations: [1, 2, 3, 4, 5, 6, 7, 8, 9]
time_limit: 300
out: outputs/studies/totes/paper/sensitivity

# @package _global_
defaults:
  - /sorting/methods
  - _self_

size: [abc-5, eq-5, abc-10, eq-10, abc-20, eq-20, abc-50, eq-50, abc-100, eq-100,
       rw-50, rw-100, rw-200, rw-500, rw-1000]
count: 10
most_orders: {exact: 100, msa: 1000, msa-single: 1000}
time_limit: 300
out: outputs/studies/sorting/paper/methods

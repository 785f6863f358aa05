# @package _global_
defaults:
  - /sorting/scenarios
  - _self_

size: [rw-50, rw-100, rw-200, rw-500, rw-1000]
counts: [1, 5, 10, 20, 40, 60, 80, 100]
out: outputs/studies/sorting/paper/scenarios

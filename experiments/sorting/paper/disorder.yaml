# @package _global_
defaults:
  - /sorting/disorder
  - _self_

size: rw-1000
count: 10
shifted_pct: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
out: outputs/studies/sorting/paper/disorder

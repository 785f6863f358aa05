# @package _global_
defaults:
  - /common/sorting
  - _self_

size: rw-1000
count: 3
methods: [dec, rule]  # The first one's open points are drawn.
waves: [100, 250, 500, 1000]
out: outputs/studies/sorting/waves

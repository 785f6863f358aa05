# @package _global_
defaults:
  - /common/solving
  - _self_

size: isg4
count: 4
methods: [anneal]
slower_pct: [10, 25, 50]
time_limit: 3
out: outputs/studies/pickers/delays

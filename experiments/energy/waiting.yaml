# @package _global_
defaults:
  - /common/solving
  - _self_

size: large
count: 12
methods: [matheuristic, wait-and-see]
time_limit: 10
out: outputs/studies/energy/waiting

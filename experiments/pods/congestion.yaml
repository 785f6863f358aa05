# @package _global_
defaults:
  - /common/solving
  - _self_

size: [small-tight, small-moderate, medium-tight, medium-moderate]
count: 3
methods: [lto, anneal]
time_limit: 8
out: outputs/studies/pods/congestion

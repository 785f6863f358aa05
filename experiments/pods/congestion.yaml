# @package _global_
defaults:
  - /solving
  - _self_

size: [small-tight, small-moderate, medium-tight, medium-moderate]
count: 4
methods: [lto, anneal]
time_limit: 5
out: outputs/studies/congestion

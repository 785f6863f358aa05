# @package _global_
defaults:
  - /common/solving
  - _self_

size: [medium-tight, full-moderate]
count: 4
methods: [lto, anneal]
time_limit: 10
out: outputs/studies/pods/stops

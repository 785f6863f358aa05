# @package _global_
defaults:
  - /common/solving
  - _self_

size: small-moderate
count: 5
methods: [lto, greedy, random, domain, anneal]  # The first one's schedule is drawn.
time_limit: 8
out: outputs/studies/pods/schedules

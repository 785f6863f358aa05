# @package _global_
defaults:
  - /common/solving
  - _self_

size: large
count: 12
methods: [two-phase, fewest-visits]
time_limit: 6
out: outputs/studies/energy/visits

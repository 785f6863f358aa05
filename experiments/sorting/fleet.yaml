# @package _global_
defaults:
  - /common/sorting
  - _self_

size: rw-1000
count: 3
methods: [dec, rnd]
fleets: [10, 20, 30, 40, 60, 80]
out: outputs/studies/sorting/fleet

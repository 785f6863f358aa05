# @package _global_
defaults:
  - /common/solving
  - _self_

size: full-moderate
count: 4
regions: 10
time_limit: 4  # For each region.
out: outputs/studies/pods/regions

# @package _global_
defaults:
  - /common/sorting
  - _self_

size: rw-1000
count: 3
methods: [dec, anneal]
hot_zone: 100  # The nearest points.
detour: 10     # The slots that are added to the trips of the hot zone, or of the rest.
out: outputs/studies/sorting/layout

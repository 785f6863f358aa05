# @package _global_
defaults:
  - /common/solving
  - _self_

size: [small-tight, medium-tight]
count: 4
methods: [lto, anneal]
spare_places: [0, 4]  # At each location. The paper has none.
time_limit: 8
out: outputs/studies/pods/storage

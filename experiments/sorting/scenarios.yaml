# @package _global_
defaults:
  - /common/sorting
  - _self_

size: rw-100
count: 10
methods: [msa]
counts: [1, 5, 20, 60, 120]  # Changes are against the first.
out: outputs/studies/sorting/scenarios

# @package _global_
# For lto evaluate: what is learning worth? The same search, with each way to select neighbourhoods.
defaults:
  - override /problem: pods
  - _self_

methods: [random, domain, enhanced, adaptive, lto]
count: 4
out: outputs/selectors

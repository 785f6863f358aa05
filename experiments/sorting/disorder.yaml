# @package _global_
defaults:
  - /common/sorting
  - _self_

size: rw-200
count: 3
methods: [dec, msa, rule]
shifted_pct: [0, 10, 25, 50, 100]
out: outputs/studies/sorting/disorder

# @package _global_
defaults:
  - /common/study
  - _self_

size: [small-moderate, medium-tight]
count: 3
plans: 8         # Along each search,
stride: 7        # so many repairs apart.
start: empty     # The search's first plan. From beam, gains are rare.
candidates: 64   # Random neighbourhoods that are repaired at each plan.
mean_gain: 0.24  # The paper's λ.
model: null
out: outputs/studies/pods/errors

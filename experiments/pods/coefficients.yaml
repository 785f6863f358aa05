# @package _global_
defaults:
  - /common/study
  - /regression: grid
  - _self_

size: [small-tight, small-moderate, medium-tight, medium-moderate]
count: 1       # Unused: there is an instance for every 200 samples, and at least six.
samples: 900   # Of each size.
features: 13   # The first 13 are the paper's. A larger number adds ours.
regression:
  label: value
  max_features: [13]
out: outputs/studies/pods/coefficients

# @package _global_
defaults:
  - /pods/coefficients
  - _self_

samples: 20000
out: outputs/studies/pods/paper/coefficients

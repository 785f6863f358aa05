# @package _global_
defaults:
  - /pods/model_size
  - _self_

count: 20
out: outputs/studies/pods/paper/model_size

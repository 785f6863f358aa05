# @package _global_
defaults:
  - /pods/errors
  - _self_

count: 20
candidates: 1024
out: outputs/studies/pods/paper/errors

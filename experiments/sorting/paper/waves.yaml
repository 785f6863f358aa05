# @package _global_
defaults:
  - /sorting/waves
  - _self_

count: 10
out: outputs/studies/sorting/paper/waves

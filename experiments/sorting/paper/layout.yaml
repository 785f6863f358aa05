# @package _global_
defaults:
  - /sorting/layout
  - _self_

count: 10
time_limit: 300
out: outputs/studies/sorting/paper/layout

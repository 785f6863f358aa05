# @package _global_
defaults:
  - /pods/selectors
  - _self_

count: 20
starts: [empty, greedy, beam]
time_limit: 600
out: outputs/studies/pods/paper/selectors

# @package _global_
defaults:
  - /sorting/lookahead
  - _self_

size: [rw-50, rw-100, rw-200, rw-500, rw-1000]
count: 10
out: outputs/studies/sorting/paper/lookahead

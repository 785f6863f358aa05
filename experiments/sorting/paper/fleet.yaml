# @package _global_
defaults:
  - /sorting/fleet
  - _self_

count: 10
fleets: [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
out: outputs/studies/sorting/paper/fleet

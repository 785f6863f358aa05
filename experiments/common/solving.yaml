# @package _global_
# The keys of every study that runs methods. The last five are those of lto solve, for each run.
defaults:
  - /common/study
  - _self_

methods: [lto]
unhurried: [greedy]  # Methods that come to an end by themselves, and get no time limit.
time_limit: ???
iterations: null
stall: null
model: null
workers: 1

# @package _global_
defaults:
  - /common/solving
  - _self_

size: isg4
count: 3
methods: [anneal, nearest]
copies: 4                # Of each order.
durations_s: [720, 300]  # In which they arrive. 720 s is the paper's 40 orders in 3 minutes.
periods_s: [15, 60, 180]
time_limit: 2
out: outputs/studies/pickers/batches

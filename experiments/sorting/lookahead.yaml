# @package _global_
defaults:
  - /common/sorting
  - _self_

size: [rw-50, rw-200]  # The last one's timeline is drawn.
count: 4
methods: [msa]
lookaheads: [10, 60, 120, 240]
out: outputs/studies/sorting/lookahead

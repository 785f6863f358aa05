# @package _global_
defaults:
  - /common/solving
  - _self_

size: [I-3, I-6, I-9, II-5, III-1, III-5, III-9]
count: 3
methods: [rmha, anneal, exact, mpmd, lto, random, greedy, rules]  # Changes are against the first.
most_totes: {exact: 30}
unhurried: [greedy, rules]
time_limit: 4
out: outputs/studies/totes/methods

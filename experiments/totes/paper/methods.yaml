# @package _global_
defaults:
  - /totes/methods
  - _self_

size: [I-1, I-2, I-3, I-4, I-5, I-6, I-7, I-8, I-9,
       II-1, II-2, II-3, II-4, II-5, II-6, II-7, II-8, II-9,
       III-1, III-2, III-3, III-4, III-5, III-6, III-7, III-8, III-9]
count: 10
time_limit: 3600
out: outputs/studies/totes/paper/methods

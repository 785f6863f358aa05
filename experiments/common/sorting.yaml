# @package _global_
# What the studies of sorting share.
defaults:
  - /common/solving
  - _self_

unhurried: [dec, rule, msa, msa-single, rnd, heu-rnd, rnd-heu,
            dec-lof, dec-sof, dec-ron, dec-bof, dec-le, dec-lof-le]
time_limit: 3

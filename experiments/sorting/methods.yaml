# @package _global_
defaults:
  - /common/sorting
  - _self_

size: [abc-5, eq-10, abc-50, abc-100, eq-100, rw-100, rw-200, rw-1000]
count: 4
methods: [dec, anneal, lto, random, exact, dec-exact, msa, msa-single, rule, rnd, heu-rnd, rnd-heu,
          dec-lof, dec-sof, dec-ron, dec-bof, dec-le, dec-lof-le]  # Changes are against the first.
most_orders: {exact: 50, dec-exact: 100, msa: 200, msa-single: 200}
out: outputs/studies/sorting/methods

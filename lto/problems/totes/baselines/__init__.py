"""The paper's methods, each in the file of its ``method=``.

`greedy` and `rules` decide in stages (`staged`), and also give the searches their first plan
(`starts`). `exact` and `mpmd` solve the CP-SAT model in `models`. `rmha` is a local search.
"""

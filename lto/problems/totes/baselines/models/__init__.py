"""The CP-SAT models. Numbers such as (3-4) are those of the paper's equations."""

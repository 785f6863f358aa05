format: 1
problem: sorting
robots: 2

format: 1
problem: energy
waves: 2
balance_lines: 4
lift_kj: 1

name: pods
training_sizes: [small-tight, medium-moderate, small-moderate, medium-tight]
evaluation_methods: [greedy, random, domain, enhanced, lto, anneal, hybrid]
evaluation_sizes: [small-tight, medium-moderate]

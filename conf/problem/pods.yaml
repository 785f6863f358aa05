name: pods
training_sizes: [varied, small-tight, varied-full, varied, medium-moderate, varied-full]
training_samples: 21000
evaluation_methods: [greedy, random, domain, enhanced, adaptive, lto, anneal, hybrid]
evaluation_sizes: [small-tight, medium-moderate]

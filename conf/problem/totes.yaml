name: totes
training_sizes: [II-5, III-1, III-3, III-6]
training_samples: 6000
evaluation_methods: [rules, greedy, mpmd, rmha, random, lto, anneal]
evaluation_sizes: [II-5, III-5]

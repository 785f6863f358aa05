name: energy
training_sizes: [medium, large]
training_samples: 6000
evaluation_methods: [fewest-visits, two-phase, matheuristic, integrated, random, lto, anneal]
evaluation_sizes: [small, large]

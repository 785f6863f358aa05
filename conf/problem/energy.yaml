name: energy
training_sizes: [medium, large]
evaluation_methods: [fewest-visits, two-phase, matheuristic, integrated, random, lto, anneal]
evaluation_sizes: [small, large]

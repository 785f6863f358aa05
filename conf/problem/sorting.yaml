name: sorting
training_sizes: [abc-50, eq-50, abc-100, rw-100]
training_samples: 6000
evaluation_methods: [rule, dec, msa, random, lto, anneal]
evaluation_sizes: [abc-100, eq-50, rw-100]

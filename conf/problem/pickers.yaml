name: pickers
training_sizes: [isg3, isg4]
training_samples: 6000
evaluation_methods: [nearest, exact, cg, crg, random, lto, anneal]
evaluation_sizes: [isg2, isg4]

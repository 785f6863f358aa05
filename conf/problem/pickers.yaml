name: pickers
training_sizes: [isg3, isg4]
evaluation_methods: [nearest, exact, cg, crg, random, lto, anneal]
evaluation_sizes: [isg2, isg4]

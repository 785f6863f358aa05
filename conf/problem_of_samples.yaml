# Unless problem= is given, lto fit takes the problem that its samples name.
problem:
  name: null
  training_sizes: null
  training_samples: null
  evaluation_methods: null
  evaluation_sizes: null

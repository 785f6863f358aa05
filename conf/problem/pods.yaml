name: pods
training_sizes: [small-tight, medium-moderate, small-moderate, medium-tight]
evaluation_sizes: [small-tight, medium-moderate]

# Only regressor=holistic has the first three. Each is one value or a list, and cross-validation
# tries every combination.
gamma: [0.0001, 0.003]
max_features: [14, 20]
max_correlation: [0.9, 0.98]
folds: 3
# What the model predicts: gain, promise (the gain beside the instance's others) or value (the
# objective in the neighbourhood after its repair). null is promise for pods, and else gain.
label: null

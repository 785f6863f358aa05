# Cross-validation tries every combination of the first three.
gamma: [0.0001, 0.003]
max_features: [14, 20]
max_correlation: [0.9, 0.98]
folds: 3
label: gain  # Or value: the objective in the neighbourhood after its repair.

defaults:
  - problem: pods
  - parallel: local
  - search: default
  - regression: grid
  - regressor: holistic
  - _self_

samples: null                    # Over all rounds. null is problem.training_samples.
rounds: 3
size: ${problem.training_sizes}  # One size to generate, or a list.
instances: null                  # A folder of your own instances, used instead.
model: null                      # The first round's model. null is at random.
features: all                    # Features and sets of them, such as [idle,visits] or paper.
seed: 0
workers: null                    # null is every core.
out: outputs/train               # Run again with the same folder to resume.

# After the last round, a few fits search the same instances, and the best becomes the model. With
# null, that makes 8 repairs for every 100 samples, and is left out below 3,000 samples.
choice:
  count: null       # Of instances. 0 keeps the fit that cross-validation chose.
  iterations: null  # Of each search.

# At the end, the model searches against random. With null, that makes a tenth as many repairs as
# there are samples.
validation:
  count: null       # Of instances. 0 leaves the validation out.
  iterations: null  # Of each search.

plugins: []  # Python files or modules with features and selectors of your own.

track: true  # Record the run in MLflow.

defaults:
  - parallel: local
  - _self_

out: plan         # The plan's folder.
method: null      # null is the problem's best.
time_limit: null  # Seconds. null is 10, or no limit if iterations or stall is set.
iterations: null  # Stop after so many.
stall: null       # Stop after so many in a row that improve nothing.
seed: 0
workers: null     # null is every core.
start: null       # The first plan. null is the problem's usual one.
model: null       # A model's JSON file, or runs:/RUN_ID. null is the one that ships.
candidates: 16    # Neighbourhoods that method=enhanced compares.

# For pods.
regions: 1        # Plan so many parts of the floor apart, then search across their borders.
split: learned    # How orders go to regions: learned or random.
multi_stop: true  # A pod may go from one station straight to another.
window: null      # Periods that are planned at once. null is 48 to 240, by the floor.
keep: null        # To re-plan: the folder of the earlier plan,
keep_until: null  # and the last period that stays as it is.

# For sorting.
lookahead: 120    # The pieces that msa sees, the present one included.

# For sorting and energy.
scenarios: null   # Guesses of what is to come. null is the method's usual number.

track: true  # Record the run in MLflow.

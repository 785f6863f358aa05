"""What the studies share.

A *study* repeats an experiment of a paper. ``PROBLEM/NAME.yaml`` holds its keys at a quick setting,
and ``PROBLEM/paper/NAME.yaml`` changes some of them to the paper's. ``PROBLEM/NAME.py`` has a
dataclass ``Config`` with the types of those keys, and a function ``run(config)``, which

1. opens the study with `study.studying`,
2. solves its *cases*: most often every method on some *variants* of every instance (`cases`),
3. makes a table with a row for each *run*, which is a case with its result (`runs`),
4. averages that over the instances (`tables`), draws it (`figures`), and publishes both.

``sorting/fleet.py`` is a short example.
"""

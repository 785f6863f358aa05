"""Long horizons and re-planning, by a rolling horizon. The paper has neither.

A *window* is a run of periods that a method plans as if it were an instance of its own. Most of its
plan is then *settled*, which means that nothing changes it again, and the next window is planned
around that. Re-planning begins with the past of an earlier plan settled.

`run` moves the window along, `settled` makes each window, and `keeping` says which part of a plan
is settled, with the help of `trips`.
"""

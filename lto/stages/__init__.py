"""The commands, one module each. None imports another: what they share is in `lto.launching`.

Each has a dataclass ``Config`` of its keys, which ``conf/NAME.yaml`` describes and gives defaults,
and a function ``run``. That gets the config and the command's paths, and may return an exit status.
A field ``problem_keys`` holds the keys that the problems declare for the command.
"""

"""Reading people's files, and writing ours whole or not at all.

`tables` reads cells, `orders` understands other systems' exports, and `output` puts what lto writes
in place. `documents` and `settings` are for YAML and JSON.
"""

"""``python -m lto``, which is the same as ``lto``."""

from lto.cli import main

raise SystemExit(main())

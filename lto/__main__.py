from lto.cli import main

raise SystemExit(main())

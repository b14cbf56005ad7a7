"""`python -m hetmacro` is the `hetmacro` command."""

from hetmacro.workflow.cli import main

raise SystemExit(main())

"""``python -m xfwidgets`` is the same as the ``xfwidgets`` command."""

from .cli import main

raise SystemExit(main())

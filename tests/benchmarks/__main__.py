"""Both sides of every speed ratio, in one run: ``python -m tests.benchmarks [kernel] [browser]``."""

import sys

from . import browser, kernel

for name, module in {"kernel": kernel, "browser": browser}.items():
    if name in sys.argv[1:] or not sys.argv[1:]:
        for line in module.report():
            print(line, flush=True)

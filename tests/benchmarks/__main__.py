"""Both sides of every comparison, in one run: ``python -m tests.benchmarks [kernel] [reading] …``."""

import sys

from . import accuracy, browser, kernel, reading

for name, module in {"kernel": kernel, "reading": reading, "browser": browser, "accuracy": accuracy}.items():
    if name in sys.argv[1:] or not sys.argv[1:]:
        for line in module.report():
            print(line, flush=True)

"""Both sides of every comparison, in one run: ``python -m tests.benchmarks [kernel] [reading] …``."""

import sys

from . import accuracy, browser, first_cell, homework, kernel, reading, site

for module in (kernel, first_cell, reading, homework, browser, site, accuracy):
    if module.__name__.rpartition(".")[2] in sys.argv[1:] or not sys.argv[1:]:
        for line in module.report():
            print(line, flush=True)

"""The homework commands for a class of 300, from the start of each process to its end."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ..homework.students import KINDS

STUDENTS = 300


def seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "xfwidgets", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def report():
    for kinds in (["bandpass"], KINDS):
        with tempfile.TemporaryDirectory() as name:
            students, out = Path(name, "class.csv"), Path(name, "homework")
            students.write_text("\n".join(["Student ID", *map(str, range(STUDENTS))]))
            setting = seconds("homework", students, *kinds, "--out", out)
            marking = seconds("mark", out, out / "key.csv")
        yield f"{STUDENTS} students, {len(kinds)} each: homework {setting:.0f} s, mark {marking:.0f} s"

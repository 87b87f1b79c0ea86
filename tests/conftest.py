import logging
import os
import shutil

import pytest


@pytest.fixture(autouse=True)
def no_callback_fails(caplog):
    """ipywidgets and asyncio log an exception in a callback and carry on. Here it fails the test."""
    yield
    failures = [
        record for record in caplog.get_records("call") if record.levelno >= logging.WARNING and record.exc_info
    ]
    if failures:
        raise AssertionError(f"A callback failed: {failures[0].getMessage()}") from failures[0].exc_info[1]


@pytest.fixture(scope="session")
def program():
    """Finds a program on PATH. Without it the test is skipped, except in CI, where it fails."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not on PATH")
        return path

    return find

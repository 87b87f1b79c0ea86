import logging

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

def pytest_collectstart(collector):
    """A record's HTML holds a picture, whose bytes differ between machines. nbval compares its plain text instead."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)

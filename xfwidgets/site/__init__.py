"""The ``xfwidgets site`` command, which writes pages that run this package in the browser."""

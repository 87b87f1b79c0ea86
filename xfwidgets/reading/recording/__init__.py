"""From a table to a recording."""

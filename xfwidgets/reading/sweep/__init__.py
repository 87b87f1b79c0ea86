"""From a table to a frequency sweep."""

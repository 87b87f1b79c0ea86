"""A user's work as one value, and its three spellings: a file, a link and code."""

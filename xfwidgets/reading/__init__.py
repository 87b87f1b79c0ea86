"""Sweeps and recordings from files: a module for each format, beside the general table."""

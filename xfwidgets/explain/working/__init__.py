"""The working: the five steps of a design, with its own numbers."""

"""A design as text for other tools: a module for each export."""

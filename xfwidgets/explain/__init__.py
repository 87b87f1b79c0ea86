"""A design in words and formulas."""

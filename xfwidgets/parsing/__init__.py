"""Numbers, units and formulas as people and programs write them."""

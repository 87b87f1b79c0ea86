"""From a spec to a design: masks, families, frequency maps, tightening and compliance."""

"""A design or an exercise in the part of an address after "#". docs/formats.md describes this stored format."""

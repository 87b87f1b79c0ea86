"""Numbers and units as people write them, in a file's cells or in a box."""

"""Programs' and instruments' own formats. Each module recognizes one, and reads it as a table."""

"""What to show, as plain data that any renderer can draw. Knows no plotting library."""

"""What real arithmetic does to a design."""

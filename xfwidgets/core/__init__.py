"""A filter as a value: its domain, roots, gain and sections, and its responses in frequency and time."""

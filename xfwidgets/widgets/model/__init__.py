"""The observable state, and the edits that gestures make to it."""

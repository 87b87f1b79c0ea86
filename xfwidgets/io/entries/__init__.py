"""What people type or paste into a box."""

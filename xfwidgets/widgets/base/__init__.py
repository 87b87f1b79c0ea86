"""What controls and views are built from."""

"""Running a design over samples."""

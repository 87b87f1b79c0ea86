"""Exercises that differ from student to student, and their marking."""

"""Widgets that show the model."""

"""Widgets that change the model."""

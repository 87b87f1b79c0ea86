"""Recordings and measured sweeps, as values."""

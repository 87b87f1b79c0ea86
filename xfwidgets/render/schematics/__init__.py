"""Circuits drawn with schemdraw, which loads on first use."""

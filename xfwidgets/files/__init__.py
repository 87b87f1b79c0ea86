"""Bytes to and from disk, what kind of file they are, and their decoding as text or audio. Knows nothing of filters."""

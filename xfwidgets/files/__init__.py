"""Bytes to and from disk, and the WAV codec. Knows nothing of filters."""

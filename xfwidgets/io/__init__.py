"""Text and files that come in or go out."""

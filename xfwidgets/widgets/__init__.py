"""The model, its controls, and the scene drawn by bqplot."""

"""The servers that the ``xfwidgets`` command starts."""

from .connection import PromptConnection

__all__ = ["PromptConnection"]

"""Changing a design: the inputs that decide it, and how a change to some of them becomes a new one."""

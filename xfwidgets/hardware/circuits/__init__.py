"""Analog designs as LC ladders and as op-amp stages."""

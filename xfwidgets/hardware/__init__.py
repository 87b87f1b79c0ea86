"""Building a design: circuits for an analog one, and real arithmetic for a digital one."""

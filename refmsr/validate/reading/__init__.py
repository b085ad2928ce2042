"""From what a program wrote or returned to an ``Answer``."""

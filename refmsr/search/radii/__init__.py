"""The search for the sum of radii: its columns are balls."""

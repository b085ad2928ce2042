"""The search for the sum of diameters: its columns are sets of points, each with a price."""

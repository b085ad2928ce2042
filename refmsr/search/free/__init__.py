"""Sum of radii with centres anywhere in Euclidean space."""

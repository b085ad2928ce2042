"""From users' matrices, points and graphs to an exact ``Metric``."""

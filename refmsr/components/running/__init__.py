"""What runs the statements in order and records them. It claims nothing of its own."""

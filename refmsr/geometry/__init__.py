"""Exact distances from coordinates and from graphs."""

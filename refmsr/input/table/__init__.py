"""Rows of cells: what delimited text, a sheet, JSON and an array all become."""

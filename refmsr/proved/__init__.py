"""The checker that Coq proved: building it, writing its input, and reading its verdict."""

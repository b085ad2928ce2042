"""The certificate for the sum of diameters, and its verifier."""

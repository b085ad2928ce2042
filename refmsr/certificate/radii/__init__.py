"""The certificate for the sum of radii, and its verifier."""

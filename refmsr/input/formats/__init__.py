"""One module a format: ``evidence`` says what speaks for it, and ``read`` reads it."""

"""Writing files safely, and the files that refmsr reads back."""

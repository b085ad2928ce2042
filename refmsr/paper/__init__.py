"""The paper, one statement a module: its claim, the step that it describes, and its checker.

A checker takes the step's input and output as plain data and never calls the step. It returns the
facts that it confirmed, or raises ``Violation``. Lengths are in units of the integer matrix.
Formulas use only arithmetic and ``&``, so the audit can call them on symbols and prove them.
``running`` puts the steps in order and records them; no statement depends on it.
"""

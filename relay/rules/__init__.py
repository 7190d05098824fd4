"""How each figure of a design follows from the others: the formulas, wired by name."""

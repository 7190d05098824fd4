"""The budget's formulas, derived from stated premises. `proof.check` verifies each step."""

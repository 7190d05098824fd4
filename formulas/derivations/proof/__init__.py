"""Checking a derivation. Only this package imports sympy, so showing a derivation does not pay for it."""

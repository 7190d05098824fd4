"""Derivations as lessons: in the terminal, as handouts and in a notebook."""

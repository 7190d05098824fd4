"""Mutation testing: ./run mutants. docs/testing.md describes it."""

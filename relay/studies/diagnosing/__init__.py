"""Diagnosing a working system from its white-noise test."""

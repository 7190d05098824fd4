"""Intermodulation, from its causes."""

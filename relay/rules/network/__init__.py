"""Interference among a design's own stations, under a frequency plan."""

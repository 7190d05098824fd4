"""The record of a white-noise test, as a technician keeps it."""

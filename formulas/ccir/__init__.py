"""The CCIR's tables and noise objectives."""

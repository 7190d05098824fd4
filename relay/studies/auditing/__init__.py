"""Checking the figures of an old memo or a line-up record against the budget's own worksheet."""

"""Tropospheric scatter, by NBS Technical Note 101."""

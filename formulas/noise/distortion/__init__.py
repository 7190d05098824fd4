"""Intermodulation and interference, worked out from their causes."""

"""A trans-horizon hop: its geometry, its loss, its slow and fast fading, and its path intermodulation."""

"""The ground as users have it: coordinates, profile tables and elevation tiles."""

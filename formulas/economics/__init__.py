"""What a system costs."""

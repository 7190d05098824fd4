"""What the air takes from a ray: gases and rain."""

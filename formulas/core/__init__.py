"""What every formula stands on: units, wording, symbolic operations and the declaration."""

"""What both directions, named equipment, a frequency plan and passive repeaters add to a memo."""

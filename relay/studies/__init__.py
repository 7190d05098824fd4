"""What is done with a design beyond its budget: check, solve, search and simulate."""

"""The test bench itself. It imports nothing from the rest of the project, so it is a second opinion."""

"""Writing an expression: one walk over the tree, and a small writer for each format."""

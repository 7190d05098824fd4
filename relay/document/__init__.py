"""A document is assembled once, as blocks; a writer for each format only writes them."""

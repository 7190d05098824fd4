"""A design worked out: its worksheet, its verdict, and the views of them that Python and JSON get."""

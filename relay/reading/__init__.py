"""Text, tables, coordinates and terrain as people save them."""

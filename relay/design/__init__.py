"""Reading a design: the file, its schema, and what each hop and route ends up with."""

"""One writer for each file format: a template, and the few things that a template cannot do."""

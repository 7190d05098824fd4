"""A handout as one web page, whose steps appear in turn and whose results have sliders."""

"""One formula by itself, worked from what a problem states."""

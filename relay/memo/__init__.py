"""What a calculation memo says, as blocks. Nothing here knows a file format."""

"""The local web page of `relay serve`: one more view of the worksheet."""

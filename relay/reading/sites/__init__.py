"""Lists of sites, as Google Earth, GPS receivers and spreadsheets save them."""

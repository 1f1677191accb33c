"""Downloads a city from OpenStreetMap's servers. Start at `city`."""

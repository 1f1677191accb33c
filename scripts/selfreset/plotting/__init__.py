"""What all pictures share: the style, marks, maps, pages and the default plots."""

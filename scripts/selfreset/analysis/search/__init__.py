"""First passage: Fig. 3b and extension 5."""

"""The `selfreset` command."""

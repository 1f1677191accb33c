"""Would restarting help? Answers from measured completion times."""

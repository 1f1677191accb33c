"""What each simulation accepts. The config, the command line and the library share these rules."""

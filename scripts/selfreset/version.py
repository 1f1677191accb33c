__version__ = "1.4.0"

# Raise this, and add a migration to storage/netcdf.py, if the layout of a stored result changes.
FORMAT_VERSION = 1

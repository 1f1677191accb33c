"""Street networks: read from files, downloaded, or generated.

Only `network` and `roads` are needed to ride on one, and they import no map library.
"""

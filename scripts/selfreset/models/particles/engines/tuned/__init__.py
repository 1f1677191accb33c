"""The exact method, arranged for speed. Start at `bursts`."""

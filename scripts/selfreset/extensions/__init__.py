"""Our own further studies, laid out like the figures of the paper."""

"""Which sentence goes with which, and carrying offsets from one to the other."""

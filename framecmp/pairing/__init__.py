"""Which system sentence goes with which gold sentence. There is one module for each way to tell."""

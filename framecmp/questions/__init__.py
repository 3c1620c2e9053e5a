"""Questions for a language model, their IDs, and the reading of its answers."""

"""Entity linking."""

"""The semantic graph and its head words."""

"""Pairing by text when a text stands in several records, as copies of a sentence or as its rows."""

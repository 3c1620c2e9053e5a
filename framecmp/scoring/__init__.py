"""Pairing sentences, reducing them to items, matching those, and adding up."""

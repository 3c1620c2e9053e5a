"""Deciding whether two texts are the same sentence, and carrying offsets from one to the other."""

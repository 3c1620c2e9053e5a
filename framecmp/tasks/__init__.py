"""Scorers for three related tasks: word senses (`wsd`), lexical substitution (`lexsub`) and entity linking (`link`)."""

from framecmp.tasks.lexical_sample import read_lexical_sample
from framecmp.tasks.linking import link
from framecmp.tasks.senses import wsd
from framecmp.tasks.substitution import lexsub

__all__ = ["lexsub", "link", "read_lexical_sample", "wsd"]

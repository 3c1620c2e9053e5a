"""Scorers for three related tasks: word senses (`wsd`), lexical substitution (`lexsub`) and entity linking (`link`)."""

from framecmp.tasks.lexical_sample import read_lexical_sample
from framecmp.tasks.linking.scoring import link
from framecmp.tasks.senses.scoring import wsd
from framecmp.tasks.substitution.scoring import lexsub

__all__ = ["lexsub", "link", "read_lexical_sample", "wsd"]

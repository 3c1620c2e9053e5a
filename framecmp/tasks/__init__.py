"""The neighbouring evaluations: word senses, lexical substitution and entity linking."""

from framecmp.tasks.lexical_sample import read_lexical_sample
from framecmp.tasks.linking import link
from framecmp.tasks.senses import wsd
from framecmp.tasks.substitution import lexsub

__all__ = ["lexsub", "link", "read_lexical_sample", "wsd"]

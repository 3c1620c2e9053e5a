# MOVED
from framecmp.lexicon.find import cached as cached

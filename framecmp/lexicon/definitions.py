# MOVED
from framecmp.lexicon.parse import Definitions as Definitions

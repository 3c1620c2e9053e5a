# MOVED
from framecmp.lexicon.find import Definitions as Definitions
from framecmp.lexicon.find import core_types as core_types

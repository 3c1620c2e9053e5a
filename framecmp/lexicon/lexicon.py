# MOVED
from framecmp.lexicon import Coreness as Coreness
from framecmp.lexicon import Lexicon as Lexicon

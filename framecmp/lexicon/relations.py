# MOVED
from framecmp.lexicon import Network as Network
from framecmp.lexicon import Relations as Relations

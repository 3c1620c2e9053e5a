# MOVED
from framecmp.pairing.texts.targets import make_pair as make_pair
from framecmp.pairing.texts.targets import with_full_predicates as with_full_predicates

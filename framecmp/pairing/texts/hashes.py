# MOVED
from framecmp.pairing.texts import sentence_hash as sentence_hash
from framecmp.pairing.texts import short_hash as short_hash
from framecmp.pairing.texts import target_hash as target_hash

# MOVED
from framecmp.pairing.texts import aligned_to as aligned_to
from framecmp.pairing.texts import are_numbered as are_numbered
from framecmp.pairing.texts import join_records as join_records

# MOVED
from framecmp.pairing.by_id import pair_side_by_side as pair_side_by_side

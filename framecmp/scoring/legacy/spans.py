# MOVED
from framecmp.scoring.legacy.items import reduce_spans as reduce_spans

# MOVED
from framecmp.scoring.legacy.items import reduce_graphs as reduce_graphs

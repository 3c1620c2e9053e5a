# MOVED
from framecmp.pairing.by_position import AsPerl as AsPerl
from framecmp.pairing.by_position import skip as skip

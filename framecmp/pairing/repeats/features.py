# MOVED
from framecmp.pairing.pair import FrameKey as FrameKey
from framecmp.pairing.pair import ItemsOf as ItemsOf

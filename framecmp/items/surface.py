# MOVED
from framecmp.items.reduced import HeadsInSpans as HeadsInSpans
from framecmp.items.reduced import Surface as Surface
from framecmp.items.reduced import TextSurface as TextSurface
from framecmp.items.reduced import WordSurface as WordSurface
from framecmp.items.reduced import end_of as end_of
from framecmp.items.reduced import lies_within as lies_within
from framecmp.model import Extent as Extent

# MOVED
from framecmp.formats import FORMATS as FORMATS
from framecmp.formats import NAMES as NAMES
from framecmp.formats import layouts as layouts

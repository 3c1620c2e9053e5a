# MOVED
from framecmp.formats.format import Fields as Fields
from framecmp.formats.format import KEYS as KEYS
from framecmp.formats.format import listed as listed

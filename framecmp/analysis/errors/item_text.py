# MOVED
from framecmp.analysis.errors import Spell as Spell
from framecmp.analysis.errors import described as described
from framecmp.analysis.errors import excerpt as excerpt
from framecmp.analysis.errors import fitted as fitted
from framecmp.analysis.errors import in_full as in_full
from framecmp.analysis.errors import named as named
from framecmp.analysis.errors import parts_of as parts_of
from framecmp.analysis.errors import reading_order as reading_order

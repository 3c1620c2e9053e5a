# MOVED
from framecmp.layout import WIDTH as WIDTH
from framecmp.layout import Styled as Styled
from framecmp.layout import columns as columns
from framecmp.layout import elided as elided
from framecmp.layout import fraction as fraction
from framecmp.layout import padded as padded
from framecmp.layout import points as points
from framecmp.layout import printable as printable
from framecmp.layout import table as table
from framecmp.layout import wrapped as wrapped

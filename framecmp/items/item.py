# MOVED
from framecmp.items.reduced import Graphs as Graphs
from framecmp.items.reduced import Reduce as Reduce
from framecmp.items.reduced import Reduced as Reduced
from framecmp.model import ENTITY as ENTITY
from framecmp.model import FE as FE
from framecmp.model import FRAME as FRAME
from framecmp.model import SUPPORT as SUPPORT
from framecmp.model import TARGET as TARGET
from framecmp.model import Item as Item
from framecmp.model import Items as Items

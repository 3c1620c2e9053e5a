# MOVED
from framecmp.files.dataframes import DEEPEST as DEEPEST

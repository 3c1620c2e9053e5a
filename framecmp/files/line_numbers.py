# MOVED
from framecmp.files.xml_stream import LAST_EXACT_LINE as LAST_EXACT_LINE

# MOVED
from framecmp.layout import html_table as html_table

# MOVED
from framecmp.items.counting import MeasuredFrame as MeasuredFrame
from framecmp.items.counting import MeasuredPair as MeasuredPair
from framecmp.items.counting import Measurer as Measurer

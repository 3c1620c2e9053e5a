# MOVED
from framecmp.graph.phrases import ENTITY_PREFIX as ENTITY_PREFIX
from framecmp.graph.phrases import ROOT_ID as ROOT_ID
from framecmp.graph.phrases import Edge as Edge
from framecmp.graph.phrases import Node as Node
from framecmp.graph.phrases import Word as Word
from framecmp.graph.phrases import split_list as split_list
from framecmp.graph.phrases import standard_names as standard_names

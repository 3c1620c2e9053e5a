# MOVED
from framecmp.convert.parses import read_conllu

read = read_conllu

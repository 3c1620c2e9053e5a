# MOVED
from framecmp.pairing import Pairing as Pairing
from framecmp.pairing import Sides as Sides
from framecmp.pairing import choose_pairing as choose_pairing

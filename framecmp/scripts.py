# MOVED
from framecmp.formats.tokens import is_unspaced as is_unspaced
from framecmp.formats.tokens import splits_word as splits_word

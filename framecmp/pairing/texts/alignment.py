# MOVED
from framecmp.pairing.texts import TOKEN as TOKEN
from framecmp.pairing.texts import align as align
from framecmp.pairing.texts import align_tokens as align_tokens
from framecmp.pairing.texts import comparable as comparable
from framecmp.pairing.texts import has_unknown_words as has_unknown_words
from framecmp.pairing.texts import joined_ranges as joined_ranges
from framecmp.pairing.texts import loosely_comparable as loosely_comparable

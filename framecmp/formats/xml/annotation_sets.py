# MOVED
from framecmp.formats.xml.fulltext import SentenceReader as SentenceReader

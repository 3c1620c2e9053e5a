# MOVED
from framecmp.corpus.folders import SPLITS as SPLITS
from framecmp.corpus.folders import absent_from as absent_from
from framecmp.corpus.folders import has_standard_documents as has_standard_documents
from framecmp.corpus.folders import pick as pick
from framecmp.corpus.folders import split_of as split_of

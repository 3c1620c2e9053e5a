# MOVED
from framecmp.corpus.folders import newest_release as newest_release
from framecmp.corpus.folders import resolved as resolved

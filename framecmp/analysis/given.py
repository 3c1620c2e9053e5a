# MOVED
from framecmp.analysis.warnings import given_counts as given_counts

# MOVED
from framecmp.analysis.errors.details import described_replies as described_replies

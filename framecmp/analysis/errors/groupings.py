# MOVED
from framecmp.analysis.errors.breakdown import GROUPINGS as GROUPINGS
from framecmp.analysis.errors.breakdown import Frequencies as Frequencies
from framecmp.analysis.errors.breakdown import fe_of as fe_of
from framecmp.analysis.errors.breakdown import frame_of as frame_of

# MOVED
from framecmp.files.output import check_input as check_input, identity_of as identity_of

# MOVED
from framecmp.formats.json.jsonl_checks import check_has_no_roles as check_has_no_roles

# MOVED
from framecmp.files.records import Malformed as Malformed, is_absent as is_absent, values as values, embedded as embedded
from framecmp.files.records import NAN_SPELLINGS as NAN_SPELLINGS, NULL_SPELLINGS as NULL_SPELLINGS
from framecmp.formats.json.sentences import expect as expect

# MOVED
from framecmp.formats.writers import write_jsonl

write = write_jsonl

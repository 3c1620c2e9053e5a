# MOVED
from framecmp.report.result import Result

score_lines, paper_tables = Result._lines, Result._tables

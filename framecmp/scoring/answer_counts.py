# MOVED
from framecmp.pairing.outcome import AnswerCounts as AnswerCounts

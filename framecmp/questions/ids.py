"""The IDs of questions, such as roles-3fa29c1d07b4e865-9c1d07b4-1.

The parts are what is asked, a hash of the sentence, a hash of the target, and the number of the copy. A question about
a whole sentence has no target. One in a pipeline also has a hash of the frame that the model chose.

People keep answers for years. Nothing here may change, and a test pins the results.
"""

from __future__ import annotations

from framecmp.model import ASK_FRAMES, ASK_PIPELINE
from framecmp.pairing.texts.hashes import short_hash


def question_id(ask: str, *hashes: str, copy: int) -> str:
    return "-".join([ask, *hashes, str(copy)])


def sentence_hash_in(question: str) -> str:
    return question.split("-")[1]


def pipeline_id(frames_id: str, frame: str) -> str:
    """Return the ID of the question for roles that follows when a question for frames is answered with this frame."""
    _, sentence, target, copy = frames_id.split("-")
    return question_id(ASK_PIPELINE, sentence, target, short_hash(frame)[:8], copy=int(copy))


def frames_id_of(pipeline: str) -> str:
    _, *hashes, _, copy = pipeline.split("-")
    return "-".join([ASK_FRAMES, *hashes, copy])

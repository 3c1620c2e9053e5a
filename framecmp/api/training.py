# MOVED
from framecmp.api.inputs import training_sentences as training_sentences

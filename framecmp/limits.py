"""Sizes past which input is refused. Each is far above real use; docs/limits.md lists them."""

RECORD_CHARACTERS = 8_000_000  # One line, one JSON value or one XML sentence.
SENTENCE_CHARACTERS = 100_000
SENTENCE_WORDS = 20_000
SENTENCE_NODES = 100_000
SENTENCE_LABELS = 10_000
OVERLAPPING_COPIES = 300_000  # Pairs of records with one text that agree in part. Checked for thousands of records.
NUMBER_DIGITS = 15
COMPRESSION_RATIO = 500
COMPRESSION_GRACE_BYTES = 20_000_000  # The ratio is only checked past this size.

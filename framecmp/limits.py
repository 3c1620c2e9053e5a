"""Sizes past which input is refused. Each is far above real use; docs/limits.md lists them."""

INPUT_BYTES = 2_000_000_000  # One file or pipe, unpacked.
RECORD_CHARACTERS = 8_000_000  # One line, one JSON value or one XML sentence.
SENTENCE_CHARACTERS = 100_000
SENTENCE_WORDS = 20_000
SENTENCE_NODES = 100_000
SENTENCE_LABELS = 10_000
OVERLAPPING_COPIES = 300_000  # Pairs of records with one text that agree in part. Checked for thousands of records.
NUMBER_DIGITS = 15
COMPRESSION_RATIO = 500
COMPRESSION_GRACE_BYTES = 20_000_000  # The ratio is only checked past this size.
TABLE_GRACE_BYTES = 50_000_000  # The same for Parquet and Excel, which pack repeated cells more tightly.
TABLE_BYTES_PER_CELL = 8  # What a cell counts towards that size, even if it is empty.
WORKBOOK_BYTES = 500_000_000  # An Excel workbook, unpacked. All its texts are held in memory.
SHEET_ROWS = 1_048_576  # Excel's own limit.

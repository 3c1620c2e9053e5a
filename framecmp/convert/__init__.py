"""From spans to words, head words and semantic graphs."""

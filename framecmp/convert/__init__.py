"""From spans to semantic graphs."""

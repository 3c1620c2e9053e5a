"""Text, tables and HTML."""

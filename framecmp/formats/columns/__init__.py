"""The formats of tab- or comma-separated columns, one module each, and the parts that they share."""

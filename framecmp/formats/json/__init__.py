"""The JSON formats, one module each, and the parts that they share."""

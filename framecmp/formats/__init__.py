"""Opening files, recognising them, and one module per format."""

"""One module for each format, which recognises, reads and maybe writes it."""

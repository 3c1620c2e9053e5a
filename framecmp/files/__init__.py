"""Reading files, tables and records in memory, and writing files whole. Nothing here knows of frames."""

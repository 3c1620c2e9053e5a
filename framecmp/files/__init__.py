"""Opening, decoding and streaming files, and writing them whole. Nothing here knows of frames."""

"""One module for each file format, under xml/, json/ and columns/. What they share stands here."""

"""The checks that only `framecmp validate` makes: the DTD, the XSD and every fault of a graph."""

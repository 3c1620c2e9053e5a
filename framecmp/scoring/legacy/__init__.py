"""Where the Perl scorer of SemEval-2007 departs from the published rules."""

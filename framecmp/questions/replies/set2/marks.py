"""The marks that set 2 knows. They are listed and not looked up, because Python's Unicode tables grow."""

# The marks that may close a quotation, by the mark that opens it.
CLOSING_QUOTES = {
    '"': '"”',
    "'": "'’",
    "`": "`",
    "“": '”"',
    "‘": "’'",
    "”": "”",
    "„": '“”"',
    "‚": "‘’'",
    "«": "»",
    "»": "«»",
    "‹": "›",
    "›": "‹",
    "「": "」",
    "『": "』",
}
QUOTES = "".join(sorted({*CLOSING_QUOTES, *"".join(CLOSING_QUOTES.values())}))

# Accents, and the vowel signs of Hebrew, Arabic and the scripts from Devanagari to Lao. They are part of a name, but \w
# does not match them.
COMBINING = "\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0970-\u0eff"

"""What a reader sees on a page."""

PHONE, DESKTOP = {"width": 390, "height": 700}, {"width": 1400, "height": 900}
FINGER = 44  # The height in pixels that a row needs to be tapped.

# Whether the element is on the screen, with nothing in front of it.
_IN_VIEW = """element => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


def is_in_view(locator):
    return locator.evaluate(_IN_VIEW)


def sentences(page):
    return [int(text.split()[1]) for text in page.locator("article h3").all_inner_texts()]


def labels(page, side):
    return page.locator(f".label.first.{side}").all_inner_texts()


def lit(figure):
    """Return the labels of the lit edges from the top down, and then the lit words."""
    edges, words = (figure.locator(f".{kind}.lit text").all_text_contents() for kind in ("role", "word"))
    return edges[::-1] + words

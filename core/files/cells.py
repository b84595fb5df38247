"""Text on its way into a spreadsheet or a page."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def text_cell(text: str) -> str:
    """Marks text that a spreadsheet would otherwise run as a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else text


def plain_cell(text: str) -> str:
    """Undoes `text_cell`."""
    return text[1:] if text.startswith("'") and text_cell(text[1:]) == text else text

"""Text on its way into a spreadsheet."""


def text_cell(text: str) -> str:
    """Marks text that a spreadsheet would otherwise run as a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else text


def plain_cell(text: str) -> str:
    """Undoes `text_cell`."""
    return text[1:] if text.startswith("'") and text_cell(text[1:]) == text else text

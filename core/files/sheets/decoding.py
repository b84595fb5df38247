"""The text of a file that does not say how it is encoded."""

import codecs
import re

from core.model.faults import InputError

# Western signs in a row can be good UTF-8 by chance: Ø½ is an Arabic letter. Alone, only these are believed.
_LIKELY_ALONE = "\u0080-\u017f\u01a0\u01a1\u01af\u01b0\u0218-\u021b\u0300-\u0308\u0391-\u03c9\u0410-\u044f\u1e00-\u33ff"
_BY_CHANCE = re.compile(
    f"(?<![^\0-\x7f\udc80-\udcff])[^\0-\x7f{_LIKELY_ALONE}\u3400-\U0010ffff](?![^\0-\x7f\udc80-\udcff])"
    "|(?<=[a-z])[\u9800-\u983f](?![^\0-\x7f])"  # é and a no-break space, before a French closing sign
)


def decode(content: bytes, encoding: str | None) -> str:
    """Decodes a file as the user says, or else as Unicode or Windows-1252: other guesses go wrong on short files."""
    chosen = encoding or _guess(content)
    try:
        return content.decode(chosen)
    except LookupError:
        raise InputError(f'unknown encoding "{chosen}"') from None
    except UnicodeError:
        known = encoding or "UTF-8 or Windows-1252"
        raise InputError(f"the text is damaged, or not {known}: name its encoding (--encoding)") from None


def _guess(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if content[:400].count(0) > len(content[:400]) / 4:
        return "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    if content.startswith(codecs.BOM_UTF8) or content.isascii():
        return "utf-8"
    words = b" ".join(re.findall(rb"[a-z]?[\x80-\xff]+", content[:2_000_000]))
    text = _BY_CHANCE.sub("\udcff", words.decode(errors="surrogateescape"))
    western = len(re.findall("[\udc80-\udcff]", text))
    # As much good UTF-8 as bad is damaged UTF-8, which Windows-1252 would garble without a word.
    good = len(re.findall("[^\0-\x7f\udc80-\udcff]", text))
    if _is_valid(content, "utf-8") and (good or not western):
        return "utf-8"
    return "cp1252" if good < western and _is_valid(content, "cp1252") else "utf-8"


def _is_valid(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True

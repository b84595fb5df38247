"""Drawings as SVG."""

from html import escape

from core.files.cells import printable
from core.report.drawing import LIGHT, Drawing, Label, Path, Shape

FONTS = "DejaVu Sans, Segoe UI, Arial, sans-serif"


def to_svg(drawing: Drawing, title: str, inline: bool = False) -> str:
    """Gives a drawing as SVG text. With `inline` it is for use within HTML, and has no namespace."""
    width, height = f"{drawing.width:.0f}", f"{drawing.height:.0f}"
    kind = 'role="img"' if inline else 'xmlns="http://www.w3.org/2000/svg"'
    opening = f'<svg {kind} width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}">'
    name = f"<title>{escape(printable(title))}</title>"
    paper = f'<rect width="{width}" height="{height}" fill="{LIGHT["paper"]}"/>'
    return "\n".join([opening, name, paper, *map(_element, drawing.shapes), "</svg>"])


def _element(shape: Shape) -> str:
    if isinstance(shape, Label):
        place = f"translate({shape.x:.1f} {shape.y:.1f})" + (" rotate(-90)" if shape.upright else "")
        weight = ' font-weight="bold"' if shape.bold else ""
        style = f'font-size="{shape.size:g}" fill="{LIGHT[shape.colour]}" text-anchor="{shape.anchor}"{weight}'
        return f'<text transform="{place}" {style}>{escape(printable(shape.text))}</text>'
    fill, stroke = (LIGHT[name] if name else "none" for name in (shape.fill, shape.stroke))
    style = f'fill="{fill}" stroke="{stroke}"' + (' stroke-dasharray="5 3"' if shape.dashed else "")
    if isinstance(shape, Path):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.points)
        return f'<polyline points="{points}" stroke-width="{shape.width:g}" stroke-linejoin="round" {style}/>'
    size = f'width="{shape.width:.1f}" height="{shape.height:.1f}" rx="{shape.radius:g}"'
    return f'<rect x="{shape.x:.1f}" y="{shape.y:.1f}" {size} {style}/>'

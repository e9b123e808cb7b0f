"""The bar chart of speed-ups, as SVG. Its white background keeps it legible on a dark page."""
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

WIDTH, TOP, ROW_HEIGHT, BAR_HEIGHT = 900, 118, 30, 10
INK, FAINT, GRID = "#1f2328", "#656d76", "#e1e4e8"
COLOURS = ("#0b5cad", "#e08a00")
SMALL = 'font-size="10"'


@dataclass
class Bars:
    label: str
    remark: str
    factors: Sequence[float]


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{colour}"/>')


def text(x: float, y: float, words: str, style: str = "", colour: str = INK) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" {style}>{escape(words)}</text>'


def ticks_around(factors: Sequence[float]) -> list[float]:
    """Round numbers for a logarithmic axis that covers 1 and all the factors."""
    low, high = min(1, *factors), max(2, *factors)
    steps = (1, 2, 5) if high / low < 300 else (1,)
    ticks = [step * 10.0**power for power in range(-6, 13) for step in steps]
    first, last = max(t for t in ticks if t <= low), min(t for t in ticks if t >= high)
    return [tick for tick in ticks if first <= tick <= last]


def speed_ups(title: str, subtitle: str, legend: Sequence[str],
              panels: Mapping[str, Sequence[Bars]]) -> str:
    """Panels side by side, with bars that start at a factor of 1."""
    bottom, span = TOP + ROW_HEIGHT * max(map(len, panels.values())), WIDTH / len(panels)
    ticks = ticks_around([each for rows in panels.values() for row in rows for each in row.factors])

    def x_of(factor: float) -> float:
        return left + 110 + (span - 170) * math.log(factor / ticks[0], ticks[-1] / ticks[0])

    svg = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 34}" '
           f'width="{WIDTH}" font-family="Helvetica, Arial, sans-serif" font-size="12">',
           f"<title>{escape(title)}</title>", box(0, 0, WIDTH, bottom + 34, "#fff"),
           text(20, 30, title, 'font-size="17" font-weight="bold"'),
           text(20, 50, subtitle, colour=FAINT)]
    for column, (name, colour) in enumerate(zip(legend, COLOURS)):
        svg += [box(20 + 100 * column, 64, 11, 11, colour), text(36 + 100 * column, 74, name)]
    for column, (heading, rows) in enumerate(panels.items()):
        left = column * span + 20
        svg.append(text(left, TOP - 12, heading, 'font-size="14" font-weight="bold"'))
        for tick in ticks:
            svg += [box(x_of(tick) - 0.5, TOP, 1, bottom - TOP, INK if tick == 1 else GRID),
                    text(x_of(tick), bottom + 16, f"{tick:,g}×", 'text-anchor="middle"', FAINT)]
        for line, row in enumerate(rows):
            y = TOP + line * ROW_HEIGHT + 4
            svg += [text(left, y + 9, row.label), text(left, y + 21, row.remark, SMALL, FAINT)]
            for factor, colour in zip(row.factors, COLOURS):
                start, end = sorted((x_of(1), x_of(factor)))
                label = f"{factor:.1f}" if factor < 10 else f"{factor:,.0f}"
                svg += [box(start, y, end - start, BAR_HEIGHT, colour),
                        text(end + 4, y + 9, label, SMALL)]
                y += BAR_HEIGHT + 1
    return "\n".join((*svg, "</svg>\n"))

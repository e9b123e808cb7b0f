"""Charts as SVG, with a white background so that they are legible on a dark page."""
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

WIDTH = 900
INK, FAINT, GRID = "#1f2328", "#656d76", "#e1e4e8"
COLOURS = ("#0b5cad", "#e08a00")


class Canvas:
    def __init__(self, height: float, title: str, subtitle: str, legend: Iterable[str]) -> None:
        self.parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" '
            f'width="{WIDTH}" font-family="Helvetica, Arial, sans-serif" font-size="12">',
            f"<title>{escape(title)}</title>"]
        self.box(0, 0, WIDTH, height, "#fff")
        self.text(20, 30, title, style='font-size="17" font-weight="bold"')
        self.text(20, 50, subtitle, FAINT)
        left = 20
        for name, colour in zip(legend, COLOURS):
            self.box(left, 64, 11, 11, colour)
            self.text(left + 16, 74, name)
            left += 40 + 6 * len(name)

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.parts.append(f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" '
                          f'height="{height:.1f}" fill="{colour}"/>')

    def line(self, points: Iterable[tuple[float, float]], colour: str, width: float = 1) -> None:
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.parts.append(
            f'<polyline points="{listed}" fill="none" stroke="{colour}" stroke-width="{width}"/>')

    def text(self, x: float, y: float, text: str, colour: str = INK, anchor: str = "start",
             style: str = "") -> None:
        self.parts.append(f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" text-anchor="{anchor}" '
                          f"{style}>{escape(text)}</text>")

    def svg(self) -> str:
        return "\n".join((*self.parts, "</svg>\n"))


class LogAxis:
    """Maps `values` to coordinates from `start` to `end`. The axis ends at round numbers."""

    def __init__(self, values: Sequence[float], start: float, end: float) -> None:
        low, high = min(values), max(values)
        steps = (1, 2, 5) if high / low < 300 else (1,)
        rounds = [step * 10.0**power for power in range(-6, 13) for step in steps]
        self.low = max(tick for tick in rounds if tick <= low)
        self.high = min(tick for tick in rounds if tick >= high and tick > self.low)
        self.ticks = [tick for tick in rounds if self.low <= tick <= self.high]
        self.start, self.end = start, end

    def __call__(self, value: float) -> float:
        fraction = math.log(value / self.low) / math.log(self.high / self.low)
        return self.start + fraction * (self.end - self.start)


@dataclass
class Bars:
    label: str
    remark: str
    factors: Sequence[float]


def speed_ups(title: str, subtitle: str, legend: Sequence[str],
              panels: Mapping[str, Sequence[Bars]]) -> str:
    """Panels side by side, with bars that start at a factor of 1."""
    top, pitch, thickness = 118, 30, 10
    bottom = top + pitch * max(map(len, panels.values()))
    canvas = Canvas(bottom + 34, title, subtitle, legend)
    factors = [1, *(factor for rows in panels.values() for row in rows for factor in row.factors)]
    span = WIDTH / len(panels)
    for column, (heading, rows) in enumerate(panels.items()):
        left = column * span + 20
        axis = LogAxis(factors, left + 110, left + span - 60)
        canvas.text(left, top - 12, heading, style='font-size="14" font-weight="bold"')
        for tick in axis.ticks:
            canvas.line([(axis(tick), top), (axis(tick), bottom)], INK if tick == 1 else GRID)
            canvas.text(axis(tick), bottom + 16, f"{tick:,g}×", FAINT, "middle")
        for line, row in enumerate(rows):
            y = top + line * pitch + 4
            canvas.text(left, y + 9, row.label)
            canvas.text(left, y + 21, row.remark, FAINT, style='font-size="10"')
            for factor, colour in zip(row.factors, COLOURS):
                start, end = sorted((axis(1), axis(factor)))
                canvas.box(start, y, end - start, thickness, colour)
                label = f"{factor:.1f}" if factor < 10 else f"{factor:,.0f}"
                canvas.text(end + 4, y + 9, label, style='font-size="10"')
                y += thickness + 1
    return canvas.svg()

"""Time against size as an SVG image, with both axes logarithmic."""

import math
from html import escape

from rivals import SOLVERS

WIDTH, HEIGHT = 760, 440
LEFT, RIGHT, TOP, BOTTOM = 70, 560, 20, 390
# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]


class Axis:
    """Maps whole decades around some numbers to a stretch of the image."""

    def __init__(self, numbers, start, end):
        self.low = math.floor(math.log10(min(numbers)))
        self.high = max(math.ceil(math.log10(max(numbers))), self.low + 1)
        self.start, self.end = start, end

    def __call__(self, number):
        share = (math.log10(number) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self):
        for power in range(self.low, self.high + 1):
            yield self(10**power), f"{10**power:,.{max(-power, 0)}f}"


def time_against_size(records):
    """A line for each family through edp's times, and a square for the faster MIP solver on each instance."""
    families, squares = {}, []
    for record in records["mip"] + records["scaling"]:
        edges = record["supply"] + record["demands"]
        families.setdefault(record["family"], {})[edges] = record["edp"]["wall"]
        runs = [record[name] for name in SOLVERS if record.get(name)]
        if runs:
            fastest = min(runs, key=lambda run: run["seconds"])
            # CBC reports hundredths of a second.
            squares.append((edges, max(fastest["seconds"], 0.01), record["family"], fastest["optimal"]))
    points = [point for times in families.values() for point in times.items()] + squares
    x = Axis([point[0] for point in points], LEFT, RIGHT)
    y = Axis([point[1] for point in points], BOTTOM, TOP)
    colours = {family: COLOURS[number % len(COLOURS)] for number, family in enumerate(families)}

    shapes, legend = list(frame(x, y)), []
    for family, times in families.items():
        places = [(x(edges), y(time)) for edges, time in sorted(times.items())]
        line = " ".join(f"{px},{py}" for px, py in places)
        shapes.append(f'<polyline points="{line}" fill="none" stroke="{colours[family]}" stroke-width="2"/>')
        shapes += [dot(px, py, colours[family]) for px, py in places]
        legend.append((f"edp, {family}", dot, [colours[family]]))
    shapes += [square(x(edges), y(time), colours[family], proved) for edges, time, family, proved in squares]
    for proved in sorted({point[3] for point in squares}, reverse=True):
        legend.append(
            ("faster MIP solver" if proved else "MIP solver, at its limit", square, ["#555", proved])
        )
    for number, (label, marker, style) in enumerate(legend):
        height = TOP + 10 + 22 * number
        shapes += [marker(RIGHT + 30, height, *style), text(RIGHT + 42, height + 4, label, "start")]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
        ' font-family="sans-serif" font-size="13">\n' + "\n".join(shapes) + "\n</svg>\n"
    )


def frame(x, y):
    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    for place, label in x.ticks():
        yield f'<path d="M{place} {TOP}V{BOTTOM}" stroke="#ddd"/>'
        yield text(place, BOTTOM + 18, label, "middle")
    for place, label in y.ticks():
        yield f'<path d="M{LEFT} {place}H{RIGHT}" stroke="#ddd"/>'
        yield text(LEFT - 8, place + 4, f"{label} s", "end")
    yield text((LEFT + RIGHT) / 2, BOTTOM + 40, "supply edges and demands", "middle")


def dot(x, y, colour):
    return f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>'


def square(x, y, colour, filled):
    fill = colour if filled else "white"
    return f'<rect x="{x - 4:.1f}" y="{y - 4:.1f}" width="8" height="8" fill="{fill}" stroke="{colour}" stroke-width="1.5"/>'


def text(x, y, words, anchor):
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'

"""PDF files, through ReportLab: pixels without loss, and npr's own SVG as vectors.

Drawings and panels are described once, as SVG. Only the few elements that npr writes are read here.
"""

from __future__ import annotations

import base64
import hashlib
import io
import math
import re
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import numpy as np
from PIL import Image
from reportlab.lib.colors import Color
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import FILL_EVEN_ODD, FILL_NON_ZERO, Canvas

from .._base.errors import LoadError, warn

POINTS_AN_INCH, POINTS_A_MILLIMETRE = 72, 72 / 25.4
POINTS_A_PIXEL = 0.75  # as in SVG
LONGEST_SIDE = 14_400  # points
CAPS, JOINS = ("butt", "round", "square"), ("miter", "round", "bevel")
BLOCK = 16  # tiles along the side of the block that a screen repeats
LINK = "{http://www.w3.org/1999/xlink}href"


def _canvas(file: io.BytesIO, size: Iterable[float]) -> Canvas:
    if max(size := tuple(size)) > LONGEST_SIDE:
        warn(
            "the PDF is over 5.08 m long, which some viewers refuse; give a dpi or a smaller scale"
        )
    # Without a date or an id of its own, the same picture gives the same bytes.
    canvas = Canvas(file, size, invariant=True, pageCompression=True)
    for name in ("setAuthor", "setSubject", "setTitle"):
        getattr(canvas, name)("")
    canvas.setCreator("npr")
    return canvas


def picture_pdf(picture: Image.Image, dpi: float | None) -> bytes:
    file, size = io.BytesIO(), np.multiply(picture.size, POINTS_AN_INCH / (dpi or POINTS_AN_INCH))
    canvas = _canvas(file, size.tolist())
    canvas.drawImage(ImageReader(picture), 0, 0, *size.tolist(), mask="auto")
    canvas.save()
    return file.getvalue()


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _numbers(text: str) -> list[float]:
    return list(map(float, re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", text)))


def _color(text: str, opacity: float) -> Color:
    if text.startswith("rgb"):
        return Color(*np.divide(_numbers(text), 255), alpha=opacity)
    digits = text[1:] if len(text) > len("#rgb") else "".join(2 * own for own in text[1:])
    return Color(*(byte / 255 for byte in bytes.fromhex(digits)), alpha=opacity)


def _font(path: str) -> str:
    name = "npr-" + hashlib.sha256(path.encode(errors="replace")).hexdigest()[:12]
    if name not in pdfmetrics.getRegisteredFontNames():
        try:
            pdfmetrics.registerFont(ttfonts.TTFont(name, path))
        except ttfonts.TTFError as error:
            raise LoadError(
                f"a PDF needs a TrueType font, and cannot hold {path}: {error}"
            ) from None
    return name


class _Painter:
    def __init__(self, canvas: Canvas, root: Element, fonts: Iterable[str]) -> None:
        self._canvas, self._fonts = canvas, iter(fonts)
        self._patterns = {f"url(#{own.get('id')})": own for own in root.iterfind(".//{*}pattern")}

    def _path(self, tag: str, own: dict[str, str]) -> Any:
        path = self._canvas.beginPath()
        if tag == "rect":
            path.rect(0, 0, float(own["width"]), float(own["height"]))
        elif tag == "circle":
            path.circle(*(float(own[name]) for name in ("cx", "cy", "r")))
        for line in own.get("d", "").split("M")[1:]:
            first, *rest = np.reshape(_numbers(line), (-1, 2)).tolist()
            path.moveTo(*first)
            for point in rest:
                path.lineTo(*point)
            if line.endswith("Z"):
                path.close()
        return path

    def _screen(self, pattern: Element, points: list[float]) -> None:
        """Covers these points with a pattern. A tile is stored once, and so is a block of them."""
        canvas, name = self._canvas, pattern.attrib["id"]
        tile = np.array([float(pattern.attrib[side]) for side in ("width", "height")])
        canvas.beginForm(name, *(-tile).tolist(), *(2 * tile).tolist())
        for mark in pattern:
            self.draw(mark, {"fill": pattern.attrib["fill"]})
        canvas.endForm()
        canvas.beginForm(name + "-block", *(-tile).tolist(), *((BLOCK + 1) * tile).tolist())
        self._repeat(name, np.argwhere(np.ones((BLOCK, BLOCK))) * tile)
        canvas.endForm()
        (degrees,) = _numbers(pattern.attrib["patternTransform"])
        canvas.rotate(degrees)
        cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        blocks = np.reshape(points, (-1, 2)) @ [[cosine, -sine], [sine, cosine]] // (BLOCK * tile)
        low, high = blocks.min(axis=0), blocks.max(axis=0)
        self._repeat(
            name + "-block",
            (low + np.argwhere(np.ones((high - low + 1).astype(int)))) * BLOCK * tile,
        )

    def _repeat(self, form: str, places: Any) -> None:
        for place in places.tolist():
            self._canvas.saveState()
            self._canvas.translate(*place)
            self._canvas.doForm(form)
            self._canvas.restoreState()

    def _shape(self, tag: str, own: dict[str, str]) -> None:
        canvas, path, opacity = self._canvas, self._path(tag, own), float(own.get("opacity", 1))
        fill, stroke = own.get("fill", "#000"), own.get("stroke", "none")
        rule = FILL_EVEN_ODD if own.get("fill-rule") == "evenodd" else FILL_NON_ZERO
        if fill in self._patterns:
            canvas.clipPath(path, stroke=0, fillMode=rule)
            self._screen(self._patterns[fill], _numbers(own["d"]))
            return
        if fill != "none":
            canvas.setFillColor(_color(fill, opacity))
        if stroke != "none":
            canvas.setStrokeColor(_color(stroke, opacity))
            canvas.setLineWidth(float(own["stroke-width"]))
            canvas.setLineCap(CAPS.index(own["stroke-linecap"]))
            canvas.setLineJoin(JOINS.index(own["stroke-linejoin"]))
        canvas.drawPath(path, stroke=stroke != "none", fill=fill != "none", fillMode=rule)

    def _text(self, string: str, own: dict[str, str]) -> None:
        canvas = self._canvas
        canvas.translate(float(own["x"]), float(own["y"]))
        canvas.rotate(_numbers(own.get("transform", "0"))[0])
        canvas.scale(1, -1)
        canvas.setFont(_font(next(self._fonts)), float(own["font-size"]))
        canvas.setFillColor(_color(own["fill"], 1))
        ways = {"start": canvas.drawString, "middle": canvas.drawCentredString}
        ways.get(own["text-anchor"], canvas.drawRightString)(0, 0, string)

    def _image(self, own: dict[str, str]) -> None:
        data, height = base64.b64decode(own[LINK].partition(",")[2]), float(own["height"])
        self._canvas.transform(1, 0, 0, -1, 0, height)
        image = ImageReader(Image.open(io.BytesIO(data)).convert("RGBA"))
        self._canvas.drawImage(image, 0, 0, float(own["width"]), height, mask="auto")

    def draw(self, element: Element, inherited: dict[str, str]) -> None:
        tag, own = _tag(element), inherited | element.attrib
        self._canvas.saveState()
        if tag == "g":
            for child in element:
                self.draw(child, own)
        elif tag == "title":
            self._canvas.setTitle(element.text)
        elif tag == "text":
            self._text(element.text or "", own)
        elif tag == "image":
            self._image(own)
        elif tag != "defs" and own.get("d") != "":
            self._shape(tag, own)
        self._canvas.restoreState()


def vector_pdf(svg: str, fonts: Iterable[str] = ()) -> bytes:
    """`fonts` has a file for each text element."""
    root, file = fromstring(svg), io.BytesIO()
    sides, view = (
        [root.attrib[side] for side in ("width", "height")],
        _numbers(root.attrib["viewBox"]),
    )
    unit = POINTS_A_MILLIMETRE if sides[0].endswith("mm") else POINTS_A_PIXEL
    width, height = (unit * _numbers(side)[0] for side in sides)
    canvas = _canvas(file, (width, height))
    canvas.transform(width / view[2], 0, 0, -height / view[3], 0, height)
    painter = _Painter(canvas, root, fonts)
    for element in root:
        painter.draw(element, {})
    canvas.showPage()
    canvas.save()
    return file.getvalue()

"""glTF's textures, and how those of one material lie on its meshes."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._scene.textures import Texels, TextureMap
from .document import Document, Json, data_uri, extension

WRAPS = {10497: "repeat", 33071: "clamp", 33648: "mirror"}
REPEAT, NEAREST = 10497, 9728
FLIP = np.array([[1.0, 0, 0], [0, -1, 1], [0, 0, 1]])  # glTF counts v down from the top
KTX2 = "its KTX2 textures cannot be decoded, and are left out"


class Images:
    """Each is decoded once."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._images: dict[int, Texels | None] = {}

    def image(self, reference: Json | None) -> Texels | None:
        document = self._document
        if not reference:
            return None
        texture = document.item("textures", reference["index"])
        owners = texture, *(extension(texture, f"EXT_texture_{own}") for own in ("webp", "avif"))
        index = next((own["source"] for own in owners if "source" in own), None)
        if index is None:
            is_basis = extension(texture, "KHR_texture_basisu")
            document.files.leave_out(
                KTX2
                if is_basis
                else f"textures[{reference['index']}] has no image in a supported format"
            )
            return None
        image = document.item("images", index)
        if index not in self._images:
            data = (
                data_uri(image["uri"])
                if "uri" in image
                else bytes(document.view(image["bufferView"]))
            )
            if data is None:
                self._images[index] = document.files.image(document.reference(image["uri"]))
            else:
                self._images[index] = document.files.decode(data, f"the texture images[{index}]")
        return self._images[index]


def _placement(reference: Json) -> tuple[int, Array]:
    """The set of texture coordinates that a texture uses, and the 3x3 matrix for them."""
    transform = extension(reference, "KHR_texture_transform")
    cosine, sine = math.cos(angle := transform.get("rotation", 0)), math.sin(angle)
    matrix = np.eye(3)
    matrix[:2, :2] = np.multiply([[cosine, sine], [-sine, cosine]], transform.get("scale", (1, 1)))
    matrix[:2, 2] = transform.get("offset", (0, 0))
    uv_set: Any = transform.get("texCoord", reference.get("texCoord", 0))
    return uv_set, FLIP @ matrix


class Layout:
    """The textures of one material. The first that is laid decides what its meshes' `uv` are."""

    def __init__(self, document: Document, images: Images, name: str) -> None:
        self._document, self._images, self._name = document, images, name
        self.uv_set = 0
        self.to_uv: Array | None = None  # 3x3, from that set

    def leave_out(self, what: str) -> None:
        self._document.files.leave_out(f"{what} of the material {self._name!r} is left out")

    def image(self, reference: Json | None) -> Texels | None:
        return self._images.image(reference)

    def mean(self, reference: Json | None) -> Array:
        """A texture's colour in linear light; white if there is none."""
        texels = self.image(reference)
        return np.ones(3) if texels is None else texels.mean

    def laid(self, owner: Json, key: str) -> TextureMap | None:
        texels = self.image(owner.get(key))
        if texels is None:
            return None
        uv_set, matrix = _placement(owner[key])
        if self.to_uv is None:
            self.uv_set, self.to_uv = uv_set, matrix
        is_same = np.array_equal(matrix, self.to_uv)
        if uv_set != self.uv_set or not (is_same or np.linalg.det(self.to_uv)):
            self.leave_out(f"the {key}, which has texture coordinates of its own,")
            return None
        relative = np.eye(3) if is_same else matrix @ np.linalg.inv(self.to_uv)
        number = self._document.item("textures", owner[key]["index"]).get("sampler")
        sampler = {} if number is None else self._document.item("samplers", number)
        return TextureMap(
            texels,
            (WRAPS[sampler.get("wrapS", REPEAT)], WRAPS[sampler.get("wrapT", REPEAT)]),
            "nearest" if sampler.get("magFilter") == NEAREST else "linear",
            tuple(relative[:2].ravel().tolist()),
        )

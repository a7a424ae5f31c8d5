"""What a surface looks like."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from . import _checks, _core
from ._checks import Array
from ._color import RGB, Color, parse_color
from ._frozen import Frozen
from ._images import as_image, with_alpha
from ._pipeline.graph import WRAPS, Texture, upload


class Material(Frozen):
    """The look of a mesh. It cannot be changed; `replace` makes a changed copy.

    Args:
        color: sRGB colour, multiplied by the texture and the mesh's vertex colours.
        texture: An array, PIL image or image file, mapped by the mesh's `uv`.
        wrap: "repeat", "clamp" or "mirror", or a pair for u and v.
        alpha: Opacity, multiplied by the alpha of the texture and the vertex colours.
        alpha_cutoff: The surface is cut away where alpha is below this. None ignores alpha.
        blend: Lay the colour over what is behind, by alpha. Depth, normals, ids and shadows
            have one surface a pixel, so they still follow `alpha_cutoff`.
        double_sided: False hides faces that are seen from behind.
        specular: Strength of the highlight.
        shininess: The Blinn-Phong exponent; higher makes the highlight smaller.
        subject: 0..1. In `comic`, a subject's shade moves against the ambient level.
        name: For your own use.
    """

    color: RGB
    texture: Array | None
    wrap: tuple[str, str]
    alpha: float
    alpha_cutoff: float | None
    blend: bool
    double_sided: bool
    specular: float
    shininess: float
    subject: float
    name: str

    def __init__(
        self,
        color: Color = (1.0, 1.0, 1.0),
        *,
        texture: Any = None,
        wrap: str | tuple[str, str] = "repeat",
        alpha: float = 1.0,
        alpha_cutoff: float | None = 0.5,
        blend: bool = False,
        double_sided: bool = True,
        specular: float = 0.3,
        shininess: float = 48.0,
        subject: float = 0.0,
        name: str = "",
    ) -> None:
        wraps = wrap if isinstance(wrap, (tuple, list)) and len(wrap) == 2 else (wrap, wrap)
        if alpha_cutoff is not None:
            alpha_cutoff = _checks.number("alpha_cutoff", alpha_cutoff, 0)
        self._set(
            color=parse_color("color", color),
            texture=None if texture is None else as_image("texture", texture),
            wrap=tuple(_checks.choice("wrap", mode, WRAPS) for mode in wraps),
            alpha=_checks.number("alpha", alpha, 0, 1),
            alpha_cutoff=alpha_cutoff,
            blend=_checks.flag("blend", blend),
            double_sided=_checks.flag("double_sided", double_sided),
            specular=_checks.number("specular", specular, 0),
            shininess=_checks.number("shininess", shininess, 1),
            subject=_checks.number("subject", subject, 0, 1),
            name=_checks.instance("name", name, str),
        )

    def replace(self, **changes: Any) -> Material:
        """A copy with some of the constructor's arguments changed."""
        return Material(**{**self.__getstate__(), **changes})

    @cached_property
    def _texture(self) -> Texture:
        assert self.texture is not None
        return upload(with_alpha(self.texture), "srgba8", "mipmap", self.wrap)

    @cached_property
    def _mip_levels(self) -> tuple[object, ...]:
        """The texture as the C rasteriser takes it."""
        assert self.texture is not None
        height, width = self.texture.shape[:2]
        return (
            _core.mip_levels(with_alpha(self.texture)),
            width,
            height,
            *map(WRAPS.index, self.wrap),
        )

    @cached_property
    def _least_alpha(self) -> float:
        if self.texture is None or self.texture.shape[2] == 3:
            return self.alpha
        return self.alpha * float(self.texture[..., 3].min() / 255)

    def __repr__(self) -> str:
        color = ", ".join(f"{channel:.3g}" for channel in self.color)
        texture = "" if self.texture is None else ", texture {1}x{0}".format(*self.texture.shape)
        return f"<Material {self.name!r}: color ({color}){texture}>"

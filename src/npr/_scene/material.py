"""What a surface looks like."""

from __future__ import annotations

from functools import cache
from typing import Any

from .._analysis.roles import ROLES
from .._base import checks
from .._base.checks import Array
from .._base.color import RGB, Color, parse_color, to_linear, to_srgb
from .._base.frozen import Frozen
from .._base.images import WRAPS
from .textures import Texels, TextureMap

__all__ = ["Material", "Texels"]  # release 0.1.0 pickled both from one module

FILTERS = ("linear", "nearest")
MAPS = ("normal_map", "emission_map", "shade_map", "rim_map")


def _texels(name: str, image: Any) -> Texels | None:
    return image if image is None or isinstance(image, Texels) else Texels(name, image)


def _texture_map(name: str, image: Any) -> TextureMap | None:
    if image is None or isinstance(image, TextureMap):
        return image
    return TextureMap(image if isinstance(image, Texels) else Texels(name, image))


def _array(texture: TextureMap | None) -> Array | None:
    return None if texture is None else texture.texels.array


class Material(Frozen):
    """The look of a mesh. It cannot be changed; `replace` makes a changed copy.

    Args:
        color: sRGB colour, multiplied by the texture and the mesh's vertex colours.
        texture: An array, PIL image or image file, mapped by the mesh's `uv`.
        wrap: "repeat", "clamp" or "mirror", or a pair for u and v.
        filter: "linear", or "nearest" to show a magnified texture as crisp squares.
        alpha: Opacity, multiplied by the alpha of the texture and the vertex colours.
        alpha_cutoff: The surface is cut away where alpha is below this. None cuts nothing.
        blend: Lay the colour over what is behind, by alpha. Depth, normals, ids and shadows
            have one surface a pixel, so they still follow `alpha_cutoff`. With an even alpha
            below 0.75, the surface is drawn as glass.
        transmission: 0..1. Near 1 it is glass, tinted by its colour.
        emission: An sRGB colour that is added to its own, and stays bright in shade.
        emission_map: An image that multiplies `emission`.
        emission_strength: Multiplies it too, in linear light.
        normal_map: An image of tangent-space normals, with green pointing up the image.
        normal_strength: Scales their slopes.
        double_sided: False hides faces that are seen from behind.
        unlit: Its light and shade are painted in, so the `color` pass adds none.
        specular: Strength of the highlight.
        shininess: The Blinn-Phong exponent; higher makes the highlight smaller.
        subject: 0..1. In `comic`, a subject's shade moves against the ambient level.
        cast_shadows: False lets light through it, as suits a window, a lampshade or a ceiling.
        role: What the surface is: "object", "figure", "skin", "ground", "wall", "sky" or "hull".
            By default npr decides, as `Scene.parts` shows. "object" switches every guess off.
        skin_color: The texels near this sRGB colour are skin, and no others are.
        name: For your own use, and for selectors.

    MToon's controls, which `anime` follows:
        shade_color: Multiplies the colour in shade. By default the style chooses it.
        shade_map: An image that `shade_color` multiplies in place of the lit colour.
        shade_shift: -1..1, added to n.l; above 0 the lit side grows.
        shade_softness: 0..1, the width of the terminator. By default the style's.
        rim_color: Light added at the silhouette; black for none.
        rim_power: Higher makes the rim narrower.
        matcap: An image of a lit sphere, added by the normal.
        rim_map: An image that multiplies the rim light and the matcap.
        outline_width: A multiple of the style's `line_width`; 0 for no outline.
        outline_color: By default the style's `line_color`.
        receive_shadows: False keeps cast shadows off it, as suits a face.
    """

    color: RGB
    wrap: tuple[str, str]
    filter: str
    transmission: float
    emission: RGB
    emission_strength: float
    normal_strength: float
    alpha: float
    alpha_cutoff: float | None
    blend: bool
    double_sided: bool
    unlit: bool
    specular: float
    shininess: float
    subject: float
    shade_color: RGB | None
    shade_shift: float
    shade_softness: float | None
    rim_color: RGB
    rim_power: float
    outline_width: float
    outline_color: RGB | None
    receive_shadows: bool
    cast_shadows: bool
    role: str | None
    skin_color: RGB | None
    name: str
    _texture: Texels | None
    _matcap: Texels | None
    _normal_map: TextureMap | None
    _emission_map: TextureMap | None
    _shade_map: TextureMap | None
    _rim_map: TextureMap | None

    def __init__(
        self,
        color: Color = (1.0, 1.0, 1.0),
        *,
        texture: Any = None,
        wrap: str | tuple[str, str] = "repeat",
        filter: str = "linear",
        alpha: float = 1.0,
        alpha_cutoff: float | None = 0.5,
        blend: bool = False,
        transmission: float = 0.0,
        emission: Color = (0.0, 0.0, 0.0),
        emission_map: Any = None,
        emission_strength: float = 1.0,
        normal_map: Any = None,
        normal_strength: float = 1.0,
        double_sided: bool = True,
        unlit: bool = False,
        specular: float = 0.3,
        shininess: float = 48.0,
        subject: float = 0.0,
        shade_color: Color | None = None,
        shade_map: Any = None,
        shade_shift: float = 0.0,
        shade_softness: float | None = None,
        rim_color: Color = (0.0, 0.0, 0.0),
        rim_power: float = 5.0,
        matcap: Any = None,
        rim_map: Any = None,
        outline_width: float = 1.0,
        outline_color: Color | None = None,
        receive_shadows: bool = True,
        cast_shadows: bool = True,
        role: str | None = None,
        skin_color: Color | None = None,
        name: str = "",
    ) -> None:
        wraps = wrap if isinstance(wrap, (tuple, list)) and len(wrap) == 2 else (wrap, wrap)
        if alpha_cutoff is not None:
            alpha_cutoff = checks.number("alpha_cutoff", alpha_cutoff, 0)
        if shade_softness is not None:
            shade_softness = checks.number("shade_softness", shade_softness, 0, 1)
        self._set(
            color=parse_color("color", color),
            _texture=_texels("texture", texture),
            wrap=tuple(checks.choice("wrap", mode, WRAPS) for mode in wraps),
            filter=checks.choice("filter", filter, FILTERS),
            transmission=checks.number("transmission", transmission, 0, 1),
            emission=parse_color("emission", emission),
            _emission_map=_texture_map("emission_map", emission_map),
            emission_strength=checks.number("emission_strength", emission_strength, 0, 1e6),
            _normal_map=_texture_map("normal_map", normal_map),
            normal_strength=checks.number("normal_strength", normal_strength, -1e3, 1e3),
            _shade_map=_texture_map("shade_map", shade_map),
            _rim_map=_texture_map("rim_map", rim_map),
            alpha=checks.number("alpha", alpha, 0, 1),
            alpha_cutoff=alpha_cutoff,
            blend=checks.flag("blend", blend),
            double_sided=checks.flag("double_sided", double_sided),
            unlit=checks.flag("unlit", unlit),
            specular=checks.number("specular", specular, 0),
            shininess=checks.number("shininess", shininess, 1),
            subject=checks.number("subject", subject, 0, 1),
            shade_color=None if shade_color is None else parse_color("shade_color", shade_color),
            shade_shift=checks.number("shade_shift", shade_shift, -1, 1),
            shade_softness=shade_softness,
            rim_color=parse_color("rim_color", rim_color),
            rim_power=checks.number("rim_power", rim_power, 0),
            _matcap=_texels("matcap", matcap),
            outline_width=checks.number("outline_width", outline_width, 0, 4),
            outline_color=None
            if outline_color is None
            else parse_color("outline_color", outline_color),
            receive_shadows=checks.flag("receive_shadows", receive_shadows),
            cast_shadows=checks.flag("cast_shadows", cast_shadows),
            role=None if role is None else checks.choice("role", role, ROLES),
            skin_color=None if skin_color is None else parse_color("skin_color", skin_color),
            name=checks.instance("name", name, str),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(_defaults() | state)  # an older release's pickle lacks newer fields

    @property
    def texture(self) -> Array | None:
        """uint8 RGB or RGBA, read-only."""
        return None if self._texture is None else self._texture.array

    @property
    def matcap(self) -> Array | None:
        return None if self._matcap is None else self._matcap.array

    @property
    def normal_map(self) -> Array | None:
        return _array(self._normal_map)

    @property
    def emission_map(self) -> Array | None:
        return _array(self._emission_map)

    @property
    def shade_map(self) -> Array | None:
        return _array(self._shade_map)

    @property
    def rim_map(self) -> Array | None:
        return _array(self._rim_map)

    def _laid(self, texture: TextureMap | Texels | None) -> TextureMap | None:
        """One of its textures, with a wrap and a filter."""
        own = _texture_map("", texture)
        return own and own._replace(wrap=own.wrap or self.wrap, filter=own.filter or self.filter)

    @property
    def _needs_uv(self) -> bool:
        """A map of one texel is only a colour."""
        maps = (getattr(self, name) for name in MAPS)
        return self._texture is not None or any(m is not None and m[..., 0].size > 1 for m in maps)

    def _without_textures(self) -> Material:
        changes: dict[str, Any] = dict.fromkeys(("texture", *MAPS))
        if self._emission_map:
            changes["emission"] = to_srgb(to_linear(self.emission) * self._emission_map.texels.mean)
        return self.replace(**changes)

    def replace(self, **changes: Any) -> Material:
        """A copy with some of the constructor's arguments changed."""
        return Material(**{k.lstrip("_"): v for k, v in self.__getstate__().items()} | changes)

    def __repr__(self) -> str:
        color = ", ".join(f"{channel:.3g}" for channel in self.color)
        texture = "" if self.texture is None else ", texture {1}x{0}".format(*self.texture.shape)
        return f"<Material {self.name!r}: color ({color}){texture}>"


@cache
def _defaults() -> dict[str, Any]:
    return Material().__getstate__()

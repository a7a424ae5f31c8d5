"""`npr.toon` and `npr.gooch`, with their main options, written with nothing but `npr.style`."""

import npr

# Each style's `paint` goes between these two.
START = """
#include "lib/style.glsl"
uniform sampler2D lines;
uniform float lighten;
out vec4 result;

// A step at `edge` that is one pixel wide.
float soft_step(float edge, float value, float steepest) {
    float slope = length(vec2(dFdx(value), dFdy(value)));
    return saturate(0.5 + (value - edge) / clamp(slope, 1e-6, steepest));
}
"""
END = """
void main() {
    Pixel here = pixel_at(page_point());
    vec3 color = clamp(paint(here.albedo, lighting_at(page_point())), 0.0, 1.0);
    vec4 line = on_page(lines, page_point());
    float shown = min(here.cover, 1.0 - line.a), alpha = shown + line.a;
    result = vec4((color * shown + line.rgb * line.a) / max(alpha, 1e-6), alpha);
}
"""

TOON = """
uniform float bands, darken;
uniform vec3 shade_tint = vec3(0.8, 0.77, 0.9);

vec3 paint(vec3 albedo, Lighting light) {
    float level = light.diffuse.g / 0.92 * bands + 0.5, nearest = floor(level + 0.5);
    float band = nearest - 1.0 + soft_step(nearest, level, 1.0);
    float lit = soft_step(0.5, light.lit, 0.8) * saturate(band / (bands - 1.0));
    float depth = darken * (1.0 - lit);
    vec3 color = pow(max(albedo, 1e-4), vec3(1.0 + depth)) * pow(shade_tint, vec3(4.0 * depth));
    return color + lighten * soft_step(0.2, light.specular, 0.8) * step(0.5, light.lit);
}
"""

GOOCH = """
uniform vec3 cool, warm;

vec3 paint(vec3 albedo, Lighting light) {
    float facing = mix(min(light.facing, -0.2), light.facing, light.lit);
    vec3 color = mix(cool + 0.25 * albedo, warm + 0.6 * albedo, 0.5 + 0.5 * facing);
    return mix(color, vec3(1.0), lighten * saturate(light.specular / 0.3) * light.lit);
}
"""


@npr.style
def my_toon(canvas, *, bands=3, darken=0.45, lighten=0.5, line_width=None):
    lines = canvas.outlines(width=line_width, detail=0.4)
    return canvas.run(START + TOON + END, lines=lines, bands=bands, darken=darken, lighten=lighten)


@npr.style(shadows=False)
def my_gooch(canvas, *, cool="#001480", warm="#7a5405", lighten=0.9, line_width=None):
    lines = canvas.outlines(width=line_width, detail=0.3)
    return canvas.run(START + GOOCH + END, lines=lines, cool=cool, warm=warm, lighten=lighten)

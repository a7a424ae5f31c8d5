// A mesh fragment's own colour: material times vertex colour times texture, in linear light.
uniform sampler2D base_texture;
uniform float alpha_cutoff;

in vec4 tint;
in vec2 uv;

vec4 paint() {
    vec4 color = tint;
#if TEXTURED
    color *= texture(base_texture, vec2(uv.x, 1.0 - uv.y));
#endif
#if CUTOUT
    if (color.a < alpha_cutoff) discard;
#endif
    return color;
}

// Puts a premultiplied sRGB colour on the background, or gives it straight alpha. The target is
// cleared to the background, so a shader may discard where it has nothing to draw.
uniform vec3 background;

vec4 on_background(vec4 color) {
#if TRANSPARENT
    const float LEAST_ALPHA = 0.002;  // about half a byte's step, so less would be stored as 0
    return color.a > LEAST_ALPHA ? vec4(color.rgb / color.a, color.a) : vec4(0.0);
#else
    return vec4(color.rgb + background * (1.0 - color.a), 1.0);
#endif
}

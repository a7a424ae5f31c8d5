// An output's texture with the values that its array would have.
uniform sampler2D image;
out vec4 result;

void main() {
    result = texelFetch(image, ivec2(gl_FragCoord.xy), 0);
#if IS_MASK
    result.r = float(result.r > 0.0);
#endif
    if (CHANNELS == 1) result = result.rrrr;
    if (CHANNELS < 4) result.a = 1.0;
}

// A Gaussian along one axis: TAPS taps on each side, `stride` pixels apart.
uniform sampler2D source;
uniform ivec2 axis;
uniform int stride;
uniform float sigma;

float tap_weight(int i) { return exp(-0.5 * float(i * i * stride * stride) / (sigma * sigma)); }
ivec2 tap_pixel(int i) { return ivec2(gl_FragCoord.xy) + axis * (i * stride); }

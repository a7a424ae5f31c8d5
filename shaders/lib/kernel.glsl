// A Gaussian along one axis: TAPS taps on each side, `stride` pixels apart.
uniform sampler2D source;
uniform ivec2 axis;
uniform int stride;
uniform vec4 near_weights, far_weights;  // of the centre and the next seven taps

float tap_weight(int i) { return abs(i) < 4 ? near_weights[abs(i) & 3] : far_weights[abs(i) & 3]; }
ivec2 tap_pixel(int i) { return ivec2(gl_FragCoord.xy) + axis * (i * stride); }

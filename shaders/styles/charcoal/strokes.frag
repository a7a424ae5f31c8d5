// How hard the charcoal pressed in shading.
#include "effects/media/strokes.glsl"

out float result;

void main() { result = stroke_pressure(on_page(tones, gl_FragCoord.xy)); }

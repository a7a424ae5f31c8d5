// The measures of styles/ink/measures.glsl for each pixel of a mesh that OpenGL draws.
#include "styles/ink/mesh_features.glsl"
#include "lib/base_color.glsl"

uniform float far;

in vec4 measures;
in float depth;
out vec4 result;

void main() {
#if CUTOUT
    base_color();
#endif
    result = pixel_measures(measures, gl_FrontFacing, depth);
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}

// The paper with nothing on it.
#include "lib/paper.glsl"

out vec4 result;

void main() { result = on_paper(paper_at(gl_FragCoord.xy), vec3(1.0), 0.0); }

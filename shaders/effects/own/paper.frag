// The paper as a user's style sees it.
#include "lib/paper.glsl"

out vec4 result;

void main() {
    Paper paper = paper_at(gl_FragCoord.xy);
    result = vec4(paper.tooth + 0.5, paper.fibre, paper.drift + 0.5);
}

// The thin first coat, which shows wherever no stroke covers it.
#include "lib/view.glsl"

uniform sampler2D sharp;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 height;

void main() {
    const float CANVAS_HEIGHT = 0.45;
    color = on_page(sharp, gl_FragCoord.xy);
    height = vec4(CANVAS_HEIGHT);
}

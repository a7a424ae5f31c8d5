// For a fast frame: lines that lie close together are thinned, so that paper shows between them.
const float MOST_LINES = 8.0;

uniform sampler2D line_counts;  // see crack_density.frag, and then pooled_density.frag

// What a line keeps of its width here, in pixels.
float thinned(float width) {
    const float INKED_SHARE = 0.26;  // of the square, which is two cells a side
    const float FREE_LINES = 0.9, THINNEST = 0.9, LEAST_KEPT = 0.55;
    vec2 place = (gl_FragCoord.xy / float(CROWD_CELL) - 0.5) / vec2(textureSize(line_counts, 0));
    float lines = MOST_LINES * textureLod(line_counts, place, 0.0).r;
    float room = INKED_SHARE * float(2 * CROWD_CELL) / max(lines, FREE_LINES);
    return min(width, max(room, max(THINNEST, LEAST_KEPT * width)));
}

// The camera. View space has X right, Y up and Z toward the viewer; its unit is the subject's
// radius. The page is in output pixels from the top left corner, as gl_FragCoord is.
#include "lib/common.glsl"

uniform mat3 view_to_page, page_to_view;
uniform mat4 local_to_view, view_to_local;
uniform float pixel_pitch;  // the width of a pixel at a depth of 1
uniform vec2 page_size;
uniform float unit;            // pixels to a reference pixel, which sizes all marks
uniform float npr_page_scale;  // the page's side over 512

vec3 view_position(vec2 page, float depth) {
    vec2 across = (page_to_view * vec3(page, 1.0)).xy;
    return vec3(ORTHOGRAPHIC == 1 ? across : across * depth, -depth);
}

vec2 page_position(vec3 position) {
    vec2 across = ORTHOGRAPHIC == 1 ? position.xy : position.xy / max(-position.z, 1e-6);
    return (view_to_page * vec3(across, 1.0)).xy;
}

vec3 toward_eye(vec3 position) {
    return ORTHOGRAPHIC == 1 ? vec3(0.0, 0.0, 1.0) : normalize(-position);
}

// The width of a pixel, at a depth.
float pixel_width(float depth) { return ORTHOGRAPHIC == 1 ? pixel_pitch : pixel_pitch * depth; }

// Grows with depth, and is linear across the page on any plane.
float planar_depth(float depth) { return ORTHOGRAPHIC == 1 ? depth : -1.0 / depth; }

// A filtered value from a texture that covers the page, at any resolution.
vec4 on_page(sampler2D image, vec2 page) {
    return lookup(image, page * (vec2(textureSize(image, 0)) / page_size));
}

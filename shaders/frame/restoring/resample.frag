// The surface at another size. Of the four nearest texels, those on the best-supported side of
// any discontinuity are blended, so that no sample floats between two objects.
#include "lib/planes.glsl"

out vec4 result;

const float SAME_FACING = 0.8;    // the least cosine between normals that are blended
const float LEAST_GAP = 2.0;      // between texels on two surfaces, in texel widths
const float SLANT_SLACK = 0.6;    // and this share of what their slant accounts for
const float GRAZING = 0.05;       // the least cosine to the eye that a slope is worked out from
const float LONGEST_REACH = 0.2;  // how far a texel's plane may be followed, as a share of depth

// How planar depth changes for one pixel along each axis, on the plane that has this normal.
vec2 slopes_of(Surface surface) {
    vec3 ray = ORTHOGRAPHIC == 1 ? vec3(0.0, 0.0, -1.0) : view_position(gl_FragCoord.xy, 1.0);
    float facing = max(-dot(surface.normal, ray), GRAZING);
    vec2 tilt = vec2(dot(surface.normal.xy, page_to_view[0].xy),
                     dot(surface.normal.xy, page_to_view[1].xy));
    return tilt / (facing * (ORTHOGRAPHIC == 1 ? 1.0 : surface.depth)) * float(HAS_DEPTH);
}

// Whether two texels lie on one surface. Planar depth differs by `change` between them, of which
// their slopes account for `slant`.
bool on_one_surface(Surface own, Surface other, float change, float slant, float gap) {
    bool alike = other.id == own.id && dot(own.normal, other.normal) > SAME_FACING;
    return alike && abs(change - slant) <= gap + SLANT_SLACK * abs(slant);
}

void main() {
    ivec2 last = textureSize(surface_texture, 0) - 1;
    vec2 scale = vec2(textureSize(surface_texture, 0)) / page_size;  // texels to a pixel
    vec2 at = gl_FragCoord.xy * scale - 0.5, part = fract(at);
    Surface texels[4];
    vec2 slopes[4], places[4];
    float weights[4];
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i % 2, i / 2), weight = mix(1.0 - part, part, corner);
        ivec2 texel = clamp(ivec2(floor(at) + corner), ivec2(0), last);
        texels[i] = unpack_surface(npr_nearest(surface_texture, texel));
        texels[i].depth = texels[i].id > 0.0 ? texels[i].depth : 1.0;
        slopes[i] = slopes_of(texels[i]);
        places[i] = (vec2(texel) - at) / scale;
        weights[i] = weight.x * weight.y;
    }

    // Each texel gathers those on its own surface, and the group with the most weight wins.
    float most = 0.0;
    for (int i = 0; i < 4; i++) {
        Surface own = texels[i];
        float level = planar_depth(own.depth);
        float gap = LEAST_GAP * pixel_pitch / scale.y * (ORTHOGRAPHIC == 1 ? 1.0 : abs(level));
        vec4 sum = vec4(0.0);
        vec2 mean_place = vec2(0.0), mean_slopes = vec2(0.0);
        for (int k = 0; k < 4; k++) {
            float slant = dot(0.5 * (slopes[i] + slopes[k]), places[k] - places[i]);
            float change = planar_depth(texels[k].depth) - level;
            bool joined = on_one_surface(own, texels[k], change, slant, gap);
            float weight = k == i || joined ? weights[k] : 0.0;
            sum += vec4(change, pack_normal(texels[k].normal), 1.0) * weight;
            mean_place += places[k] * weight;
            mean_slopes += slopes[k] * weight;
        }
        if (sum.w > most) {
            most = sum.w;
            // Beside a discontinuity the blend lies off to one side, so its plane is followed here.
            float rest = -dot(mean_slopes, mean_place) / (sum.w * sum.w);
            float reach = LONGEST_REACH * abs(level);
            float depth = depth_from_planar(level + sum.x / sum.w + clamp(rest, -reach, reach));
            result = own.id > 0.0 ? vec4(depth, sum.yz / sum.w, own.id) : vec4(0.0);
        }
    }
}

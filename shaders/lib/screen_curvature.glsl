// How the normal turns across the page: a symmetric tensor (xx, yy, xy) in radians for each 512th
// of the page, positive where the surface is hollow. Alpha is 0 where there is no surface.
const float MOST_CURVATURE = 0.4;  // that a byte can hold

// The byte 127 stands for 0, so that a flat surface is stored exactly.
vec4 pack_curvature(vec3 curvature) {
    return vec4(curvature * (127.0 / 255.0 / MOST_CURVATURE) + 127.0 / 255.0, 1.0);
}

// The bias is scaled by alpha, so that empty texels add no curvature to a filtered value.
vec3 unpack_curvature(vec4 texel) {
    return (texel.xyz * (255.0 / 127.0) - texel.w) * MOST_CURVATURE;
}

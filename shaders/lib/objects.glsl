// Each object's material and place, by id.
#include "lib/layout.glsl"

uniform sampler2D object_table;
uniform int object_count;

const int TEXELS_AN_OBJECT = 6;

vec4 object_texel(float id, int texel) {
    int index = clamp(int(id), 1, object_count) - 1;
    ivec2 at = ivec2(index % NPR_OBJECTS_IN_A_ROW * TEXELS_AN_OBJECT + texel, index / NPR_OBJECTS_IN_A_ROW);
    return texelFetch(object_table, at, 0);
}

struct Material {
    float subject, specular, shininess, number;
};

Material material_of(float id) {
    vec4 texel = object_texel(id, 0);
    return Material(texel.x, texel.y, texel.z, texel.w);
}

// The middle of the object, in local units.
vec3 anchor_of(float id) { return object_texel(id, 1).xyz; }

bool is_unlit(float id) { return object_texel(id, 1).w > 0.0; }
bool is_cut_out(float id) { return object_texel(id, 3).w > 0.0; }

// Colour and width factor. Here and in Toon, a negative value leaves the choice to the style.
vec4 outline_of(float id) { return object_texel(id, 5); }

struct Toon {
    vec3 shade;
    float matcap, shift, softness, receives_shadows;
    vec3 rim;
    float rim_power;
};

Toon toon_of(float id) {
#ifdef MTOON
#if MTOON
    vec4 shade = object_texel(id, 2), turn = object_texel(id, 3), rim = object_texel(id, 4);
    return Toon(shade.rgb, shade.a, turn.x, turn.y, turn.z, rim.rgb, rim.a);
#endif
#endif
    return Toon(vec3(-1.0), -1.0, 0.0, -1.0, 1.0, vec3(0.0), 1.0);
}

// Each object's material and place, by id.
#include "lib/common.glsl"
#include "lib/layout.glsl"

uniform sampler2D object_table;
uniform int object_count;

// An object's texels in the table.
const int OBJECT_MATERIAL_TEXEL = 0;
const int OBJECT_MIDDLE_TEXEL = 1;      // its w is 1 if unlit, and -1 with a normal map
const int OBJECT_SHADE_TEXEL = 2;
const int OBJECT_TERMINATOR_TEXEL = 3;  // its w has the flags below
const int OBJECT_RIM_TEXEL = 4;
const int OBJECT_LINE_TEXEL = 5;
const int OBJECT_SKIN_TEXEL = 6;  // and the next: see lib/skin.glsl
const int TEXELS_AN_OBJECT = 8;

// If all objects have one row, apart from their middles, it is here too. That spares the fetches.
uniform vec4 npr_common_row[8];

vec4 npr_table_texel(float id, int texel) {
    int index = clamp(int(id), 1, object_count) - 1;
    int column = index % NPR_OBJECTS_IN_A_ROW * TEXELS_AN_OBJECT + texel;
    return npr_nearest(object_table, ivec2(column, index / NPR_OBJECTS_IN_A_ROW));
}

vec4 object_texel(float id, int texel) {
#if NPR_COMMON_ROW
    return npr_common_row[texel];
#else
    return npr_table_texel(id, texel);
#endif
}

struct Material {
    float subject, specular, shininess, number;
};

Material material_of(float id) {
    vec4 texel = object_texel(id, OBJECT_MATERIAL_TEXEL);
    return Material(texel.x, texel.y, texel.z, texel.w);
}

// The middle of the object, in local units.
vec3 anchor_of(float id) { return npr_table_texel(id, OBJECT_MIDDLE_TEXEL).xyz; }

bool is_unlit(float id) { return object_texel(id, OBJECT_MIDDLE_TEXEL).w > 0.0; }
bool has_normal_map(float id) { return object_texel(id, OBJECT_MIDDLE_TEXEL).w < 0.0; }

bool has_flag(float id, int flag) {
    return (int(object_texel(id, OBJECT_TERMINATOR_TEXEL).w) & flag) != 0;
}

bool is_cut_out(float id) { return has_flag(id, 1); }  // or glass

// Whether it stands in an environment, so that none of its faces is a floor or a wall.
bool is_freestanding(float id) { return has_flag(id, 2); }

// The roles that are kept light, so that the rest stands out from them.
bool is_sky(float id) { return has_flag(id, 4); }
bool is_ground(float id) { return has_flag(id, 32); }
bool is_wall(float id) { return has_flag(id, 64); }

// Whether it is a curved shape that is shaded flat, whose facets are not creases.
bool is_faceted(float id) { return has_flag(id, 8); }
bool is_terrain(float id) { return has_flag(id, 16); }

// Whether it has neither a texture nor vertex colours.
bool has_one_color(float id) { return has_flag(id, 128); }

// Whether its small dark marks are left unfilled: see _analysis/spots.py.
bool npr_is_spotless(float id) { return has_flag(id, 256); }

// Whether it has small, even faces all over, so that its roughness makes no creases.
bool npr_is_scanned(float id) { return has_flag(id, 512); }

// Colour and width factor. Here and in Toon, a negative value leaves the choice to the style.
vec4 outline_of(float id) { return object_texel(id, OBJECT_LINE_TEXEL); }

// The width of its outline, as a share of the widest that any object has.
uniform float widest_outline;
float outline_share(float id) {
#if NPR_OWN_WIDTHS
    return outline_of(id).w / widest_outline;
#else
    return 1.0;
#endif
}

vec3 outline_color(float id, vec3 usual) {
#if NPR_OWN_COLORS
    vec3 own = outline_of(id).rgb;
    if (id > 0.0 && own.r >= 0.0) return own;
#endif
    return usual;
}

struct Toon {
    vec3 shade;
    float matcap, shift, softness, receives_shadows;
    vec3 rim;
    float rim_power;
};

Toon toon_of(float id) {
#ifdef MTOON
#if MTOON
    vec4 shade = object_texel(id, OBJECT_SHADE_TEXEL);
    vec4 terminator = object_texel(id, OBJECT_TERMINATOR_TEXEL);
    vec4 rim = object_texel(id, OBJECT_RIM_TEXEL);
    return Toon(shade.rgb, shade.a, terminator.x, terminator.y, terminator.z, rim.rgb, rim.a);
#endif
#endif
    const float UNSET = -1.0;
    return Toon(vec3(UNSET), UNSET, 0.0, UNSET, 1.0, vec3(0.0), 1.0);
}

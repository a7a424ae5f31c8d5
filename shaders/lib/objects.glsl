// Each object's material and place, by id.
uniform sampler2D object_table;
uniform int object_count;

const int OBJECTS_IN_A_ROW = 1024;
const int TEXELS_AN_OBJECT = 2;

vec4 object_texel(float id, int texel) {
    int index = clamp(int(id), 1, object_count) - 1;
    ivec2 at = ivec2(index % OBJECTS_IN_A_ROW * TEXELS_AN_OBJECT + texel, index / OBJECTS_IN_A_ROW);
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

// How far each object's material counts as black, 0..1. See _frame/darks.py.
#include "lib/objects.glsl"

uniform sampler2D dark_objects;

float darkness(float id) {
    int index = clamp(int(id), 1, object_count) - 1;
    ivec2 entry = ivec2(index % NPR_OBJECTS_IN_A_ROW, index / NPR_OBJECTS_IN_A_ROW);
    return texelFetch(dark_objects, entry, 0).r;
}

#include "geometry/elevation.h"

#include "geometry/vec3.h"

#include <math.h>

/* The first pixel whose centre is not before `edge`, within 0..count. */
static int pixel_from(double edge, int count) {
    return (int)fmin(fmax(ceil(edge - 0.5), 0), count);
}

void npr_draw_elevation(const npr_mesh *mesh, int32_t one_sided, int width, int height,
                        npr_elevation_pixel *pixels) {
    for (size_t i = 0; i < (size_t)width * (size_t)height; i++) {
        pixels[i] = (npr_elevation_pixel){INFINITY, -1, {0, 0}};
    }
    for (int32_t face = 0; face < mesh->face_count; face++) {
        const int32_t *corners = mesh->faces + 3 * (size_t)face;
        vec3 a = vec3_at(mesh->positions, (size_t)corners[0]);
        vec3 b = vec3_at(mesh->positions, (size_t)corners[1]);
        vec3 c = vec3_at(mesh->positions, (size_t)corners[2]);
        double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        if (area == 0 || (area > 0 && face < one_sided)) {
            continue;
        }
        int left = pixel_from(fmin(a.x, fmin(b.x, c.x)), width);
        int right = pixel_from(fmax(a.x, fmax(b.x, c.x)), width);
        int bottom = pixel_from(fmax(a.y, fmax(b.y, c.y)), height);
        for (int y = pixel_from(fmin(a.y, fmin(b.y, c.y)), height); y < bottom; y++) {
            for (int x = left; x < right; x++) {
                double across = x + 0.5 - a.x;
                double down = y + 0.5 - a.y;
                double u = (across * (c.y - a.y) - down * (c.x - a.x)) / area;
                double v = (down * (b.x - a.x) - across * (b.y - a.y)) / area;
                double depth = a.z + u * (b.z - a.z) + v * (c.z - a.z);
                npr_elevation_pixel *pixel = &pixels[(size_t)y * (size_t)width + (size_t)x];
                if (u >= 0 && v >= 0 && u + v <= 1 && depth < pixel->depth) {
                    *pixel = (npr_elevation_pixel){(float)depth, (float)face, {(float)u, (float)v}};
                }
            }
        }
    }
}

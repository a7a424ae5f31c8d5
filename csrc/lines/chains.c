/* Joins segments of one family where their ends meet. Where several do, the straightest go on. */
#include "arena.h"
#include "lines/lines.h"

enum { KEY = 4, MOST_CHOICES = 16, DOUBLED = -2 };
static const float steps = 1 << 18; /* to a unit: ends that round alike meet */

static int32_t family(unsigned kinds) {
    return kinds & NPR_CONTOUR ? NPR_CONTOUR : (int32_t)(kinds & (~kinds + 1));
}

static vec3 heading(const npr_segment *segments, int32_t end) {
    const npr_point *ends = segments[end / 2].ends;
    return vec3_unit(vec3_sub(vec3_at(ends[!(end % 2)].at, 0), vec3_at(ends[end % 2].at, 0)));
}

static void pair_up(const npr_segment *segments, const int32_t *ends, int count, int32_t *links) {
    for (int left = count; left > 1; left -= 2) {
        int32_t best[2] = {-1, -1};
        double least = 2;
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < i && links[ends[i]] == -1; k++) {
                double cosine =
                    count == 2 ? 0
                               : vec3_dot(heading(segments, ends[i]), heading(segments, ends[k]));
                if (links[ends[k]] == -1 && cosine < least) {
                    least = cosine;
                    best[0] = ends[i];
                    best[1] = ends[k];
                }
            }
        }
        if (best[0] >= 0) {
            links[best[0]] = best[1];
            links[best[1]] = best[0];
        }
    }
}

/* Segments of no length, and second copies of one, get DOUBLED at both ends. */
bool npr_link_segments(const npr_segment *segments, int32_t count, int32_t *links) {
    size_t ends = 2 * (size_t)count;
    npr_arena arena = {0};
    int32_t *keys = NPR_NEW(&arena, int32_t, KEY *ends);
    int32_t *meeting = NPR_NEW(&arena, int32_t, ends); /* the first end at the same place */
    int32_t *next = NPR_NEW(&arena, int32_t, ends);    /* another end there, or 0 */
    int32_t *twin = NPR_NEW(&arena, int32_t, (size_t)count);
    bool done = keys && meeting && next && twin;
    for (size_t e = 0; done && e < ends; e++) {
        for (size_t k = 0; k < 3; k++) {
            keys[KEY * e + k] =
                (int32_t)(segments[e / 2].ends[e % 2].at[k] * steps + 4 * steps + 0.5F);
        }
        keys[KEY * e + 3] = family(segments[e / 2].kinds);
    }
    done = done && npr_first_equal_rows(keys, 2 * count, KEY, meeting);
    for (size_t e = 0; done && e < ends; e++) {
        keys[e] = meeting[(meeting[e & ~(size_t)1] > meeting[e | 1]) ^ e];
    }
    done = done && npr_first_equal_rows(keys, count, 2, twin);
    for (int32_t e = 0; done && e < 2 * count; e++) {
        links[e] = twin[e / 2] != e / 2 || meeting[e] == meeting[e ^ 1] ? DOUBLED : -1;
        if (meeting[e] != e) {
            next[e] = next[meeting[e]];
            next[meeting[e]] = e;
        }
    }
    for (int32_t e = 0; done && e < 2 * count; e++) {
        int32_t here[MOST_CHOICES] = {0};
        int found = 0;
        for (int32_t other = e; meeting[e] == e && found < MOST_CHOICES; other = next[other]) {
            here[found] = other;
            found += links[other] == -1;
            if (!next[other]) {
                break;
            }
        }
        pair_up(segments, here, found, links);
    }
    npr_arena_free(&arena);
    return done;
}

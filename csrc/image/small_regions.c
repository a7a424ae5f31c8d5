#include "image/small_regions.h"

#include "arena.h"
#include "geometry/sets.h"
#include "lib/layout.glsl"
#include "vector.h"

#include <math.h>
#include <string.h>

enum { GREY, HATCH, TAG, COVER }; /* a texel's bytes */
enum { BLACK, WHITE, SPOT, SKIN_SHADE, FIRST_SCREEN, NO_TONE = -1 };
enum { GREYS_IN_A_TONE = 40, DARK_GREY = 150, MIDDLE_GREY = 190, ROUNDS = 3 };

/* What a region needs, in pitches: the side of a square of its area, and its mean width. */
typedef struct {
    float side, width;
} least_size;

static const least_size for_dots = {3.2F, 1.1F}, for_hatching = {4.5F, 1.7F},
                        for_black = {2.2F, 0.5F};
static const least_size for_spot = {0.45F, 0.14F}, for_skin = {20, 10}, for_own_angle = {12, 4};
/* A cast shadow ties a thing to its ground, so it is kept even where few dots fit in it. */
static const least_size for_shadow = {1.8F, 0.5F};
static const float near_size = 1.3F;                       /* a ratio of lengths */
static const float roomy_side = 2.8F;                      /* in pitches */
static const float widest_line = 2.1F, shortest_line = 16; /* in pixels, and in its widths */
static const float least_shared = 0.15F; /* of its border, with the region that takes it in */

typedef struct {
    int32_t y, start, end;
    int tone;
    bool is_shadow;
    struct {
        int32_t start, end, rows;
    } block; /* a broad rectangle of its tone, with so many rows above this one */
} run;

/* Two runs that touch along so many pixels. */
typedef struct {
    int32_t a, b, length;
} contact;

typedef struct {
    float area, border, shadow_area;
    float grey_sum; /* over its area, with the regions that it has taken in */
    float favour;   /* It counts as so many times its size. */
    int tone;
    uint8_t grey, tag;
    int32_t paint, longest; /* the code of its colour, as its longest run has it */
    bool is_roomy;          /* It holds a square of screen, however narrow the rest of it is. */
    int32_t host, shared;   /* the larger region that it touches most, and for how long */
} region;

typedef struct {
    uint8_t *texels;
    int width, height;
    float pitch;
    npr_vector runs, contacts;
    int32_t *parents; /* these two have an entry for each run, and a set's is its root's */
    region *regions;
} sheet;

static uint8_t *texel_at(const sheet *s, int x, int y) {
    return s->texels + 4 * ((size_t)y * (size_t)s->width + (size_t)x);
}

static int tone_of(const uint8_t *texel) {
    return !texel[COVER] || texel[TAG] == NPR_UNDER_LINE || texel[TAG] == NPR_FIXED_TONE ? NO_TONE
           : texel[GREY] == UINT8_MAX                                                    ? WHITE
           : texel[TAG] == NPR_IN_SPOT                                                   ? SPOT
           : texel[GREY] == 0                                                            ? BLACK
           : texel[TAG] == NPR_ON_SKIN
               ? SKIN_SHADE
               : FIRST_SCREEN + (UINT8_MAX - 1 - texel[GREY]) / GREYS_IN_A_TONE;
}

static bool add_contact(sheet *s, size_t a, size_t b, int length) {
    contact *slot = npr_vector_push(&s->contacts, sizeof *slot);
    if (slot) {
        *slot = (contact){(int32_t)a, (int32_t)b, length};
    }
    return slot != NULL;
}

/* Adds a run, and its contacts. `above` moves along the runs of the row before. */
static bool add_run(sheet *s, run own, size_t *above) {
    size_t number = s->runs.count;
    run *slot = npr_vector_push(&s->runs, sizeof *slot);
    if (!slot) {
        return false;
    }
    *slot = own;
    const run *runs = s->runs.items;
    bool done = true;
    if (number && slot[-1].y == own.y && slot[-1].end == own.start) {
        done = add_contact(s, number - 1, number, 1);
    }
    while (runs[*above].y < own.y - 1 ||
           (runs[*above].y < own.y && runs[*above].end <= own.start)) {
        ++*above;
    }
    for (size_t i = *above; done && runs[i].y < own.y && runs[i].start < own.end; i++) {
        int start = runs[i].start > own.start ? runs[i].start : own.start;
        done = add_contact(s, i, number, (runs[i].end < own.end ? runs[i].end : own.end) - start);
    }
    return done;
}

/* Where a row's tone ends that has begun before `x`. Texels mostly repeat, so they are compared
 * several at a time. */
static int end_of_run(const uint8_t *row, int x, int width, run own) {
    enum { AT_ONCE = 4 };
    while (x < width) {
        const uint8_t *texel = row + 4 * (size_t)x;
        if (x + AT_ONCE <= width && !memcmp(texel, texel - 4, 4 * (size_t)AT_ONCE)) {
            x += AT_ONCE;
        } else if (tone_of(texel) == own.tone && (texel[TAG] == NPR_IN_SHADOW) == own.is_shadow) {
            x++;
        } else {
            break;
        }
    }
    return x;
}

static bool find_runs(sheet *s) {
    size_t above = 0;
    for (int y = 0; y < s->height; y++) {
        for (int x = 0; x < s->width;) {
            const uint8_t *texel = texel_at(s, x, y);
            run own = {y, x, x, tone_of(texel), texel[TAG] == NPR_IN_SHADOW, {0}};
            x = own.end = end_of_run(texel_at(s, 0, y), x + 1, s->width, own);
            if (own.tone != NO_TONE && !add_run(s, own, &above)) {
                return false;
            }
        }
    }
    return true;
}

static region *region_of(const sheet *s, int32_t number) {
    return &s->regions[npr_sets_root(s->parents, number)];
}

static void extend_block(const run *above, run *own, float side) {
    int32_t start = above->block.rows ? above->block.start : above->start;
    int32_t end = above->block.rows ? above->block.end : above->end;
    start = start > own->start ? start : own->start;
    end = end < own->end ? end : own->end;
    if ((float)(end - start) >= side && above->block.rows >= own->block.rows) {
        own->block.start = start;
        own->block.end = end;
        own->block.rows = above->block.rows + 1;
    }
}

static void measure(sheet *s) {
    float side = roomy_side * s->pitch;
    run *runs = s->runs.items;
    contact *contacts = s->contacts.items;
    npr_sets_begin(s->parents, (int32_t)s->runs.count);
    for (const contact *c = contacts; c < contacts + s->contacts.count; c++) {
        if (runs[c->a].tone == runs[c->b].tone) {
            npr_sets_unite(s->parents, c->a, c->b);
            extend_block(&runs[c->a], &runs[c->b], side);
        }
    }
    for (int32_t i = 0; i < (int32_t)s->runs.count; i++) {
        region *p = region_of(s, i);
        p->area += (float)(runs[i].end - runs[i].start);
        p->shadow_area += runs[i].is_shadow ? (float)(runs[i].end - runs[i].start) : 0;
        p->border += (float)(2 * (runs[i].end - runs[i].start) + 2);
        p->is_roomy |= (float)runs[i].block.rows >= side;
        p->tone = runs[i].tone;
        p->favour = 1;
        p->grey = texel_at(s, runs[i].start, runs[i].y)[GREY];
        p->grey_sum += (float)(p->grey * (runs[i].end - runs[i].start));
        p->tag = texel_at(s, runs[i].start, runs[i].y)[TAG];
        if (runs[i].end - runs[i].start > p->longest) {
            p->longest = runs[i].end - runs[i].start;
            p->paint = texel_at(s, runs[i].start + p->longest / 2, runs[i].y)[HATCH] % NPR_PAINTS;
        }
    }
    /* Only the contacts between two regions are needed from here on. */
    size_t kept = 0;
    for (const contact *c = contacts; c < contacts + s->contacts.count; c++) {
        if (runs[c->a].tone == runs[c->b].tone) {
            region_of(s, c->a)->border -= (float)(2 * c->length);
        } else {
            contacts[kept++] = *c;
        }
    }
    s->contacts.count = kept;
}

static bool lacks(const sheet *s, const region *p, least_size needed) {
    float pitch = s->pitch / p->favour;
    return p->area < needed.side * needed.side * pitch * pitch ||
           2 * p->area < needed.width * pitch * p->border;
}

static bool is_cramped(const sheet *s, const region *p) {
    /* A long, thin spot is a line, and has a stroke of its own. */
    float width = 2 * p->area / p->border;
    if (p->tone == SPOT && width < widest_line && p->area > shortest_line * width * width) {
        return true;
    }
    if (p->tone >= FIRST_SCREEN && p->is_roomy) {
        return false;
    }
    if (p->tone >= FIRST_SCREEN && 2 * p->shadow_area > p->area) {
        return lacks(s, p, for_shadow);
    }
    return p->tone != WHITE && lacks(s, p,
                                     p->tone == SPOT         ? for_spot
                                     : p->tone == BLACK      ? for_black
                                     : p->tone == SKIN_SHADE ? for_skin
                                     : p->grey < DARK_GREY   ? for_hatching
                                                             : for_dots);
}

/* One bit, which is further left for a larger area. */
static uint64_t size_class(const region *p) {
    const float classes_in_an_octave = 3;
    const float last_class = 62;
    return (uint64_t)1 << (int)fminf(classes_in_an_octave * log2f(p->area), last_class);
}

/* Matching parts, such as two boots, must not fall on both sides of the least size. So a region
 * that is a little too small keeps its screen if one of its paint, tone and size has room for it.
 * Any wider agreement would make much of a picture change at once as the camera moves. */
static void match_fills(const sheet *s) {
    enum { TONES = FIRST_SCREEN + UINT8_MAX / GREYS_IN_A_TONE + 1 };
    uint64_t screened[NPR_PAINTS][TONES] = {{0}}; /* their sizes, and the next to each side */
    region *end = s->regions + s->runs.count;
    for (const region *p = s->regions; p < end; p++) {
        if (p->paint && p->tone >= FIRST_SCREEN && !is_cramped(s, p)) {
            uint64_t own = size_class(p);
            screened[p->paint][p->tone] |= own | own << 1U | own >> 1U;
        }
    }
    for (region *p = s->regions; p < end; p++) {
        if (p->paint && p->tone >= FIRST_SCREEN && screened[p->paint][p->tone] & size_class(p)) {
            p->favour = is_cramped(s, p) ? near_size : 1;
        }
    }
}

/* A highlight takes in nothing that is larger than itself, and no dark colour. */
static bool may_take(const sheet *s, const region *host, const region *p) {
    if (host->tone == SPOT || p->tone == SKIN_SHADE || !is_cramped(s, p)) {
        return false;
    }
    return host->tone == WHITE
               ? host->area > p->area && (p->tag != NPR_ON_DARK || host->tag != NPR_ON_DARK)
               : host->area > p->area || !is_cramped(s, host);
}

/* The vote of Boyer and Moore, "MJRTY", with weights. Afterwards a count finds the true length. */
static void vote(const sheet *s, int32_t own, int32_t other, int32_t length, bool counts) {
    region *p = &s->regions[own];
    const region *host = &s->regions[other];
    if (counts) {
        p->shared += p->host == other ? length : 0;
    } else if (may_take(s, host, p)) {
        p->shared += p->host == other ? length : -length;
        if (p->shared < 0) {
            p->host = other;
            p->shared = -p->shared;
        }
    }
}

static void poll(const sheet *s, bool counts) {
    const contact *contacts = s->contacts.items;
    for (size_t i = 0; i < s->runs.count; i++) {
        s->regions[i].shared = 0;
        s->regions[i].host = counts ? s->regions[i].host : -1;
    }
    for (const contact *c = contacts; c < contacts + s->contacts.count; c++) {
        int32_t a = npr_sets_root(s->parents, c->a);
        int32_t b = npr_sets_root(s->parents, c->b);
        if (a != b) {
            vote(s, a, b, c->length, counts);
            vote(s, b, a, c->length, counts);
        }
    }
}

/* Returns whether any region was taken in. */
static bool absorb(const sheet *s) {
    bool changed = false;
    poll(s, false);
    poll(s, true);
    for (int32_t i = 0; i < (int32_t)s->runs.count; i++) {
        const region *p = &s->regions[i];
        if (p->host >= 0 && (float)p->shared > least_shared * p->border) {
            s->parents[i] = npr_sets_root(s->parents, p->host);
            region_of(s, i)->area += p->area;
            region_of(s, i)->grey_sum += p->grey_sum;
            region_of(s, i)->border += p->border - (float)(2 * p->shared);
            changed = true;
        }
    }
    return changed;
}

static void regrey_under_line(const sheet *s, int x, int y, uint8_t grey) {
    if (x >= 0 && y >= 0 && x < s->width && y < s->height &&
        texel_at(s, x, y)[TAG] == NPR_UNDER_LINE) {
        texel_at(s, x, y)[GREY] = grey;
    }
}

static void repaint(const sheet *s, const run *r, const region *p) {
    bool is_bare = p->tone >= SPOT && is_cramped(s, p);
    float lightest_dark = p->tag == NPR_ON_DARK ? MIDDLE_GREY : DARK_GREY;
    bool is_dark = p->tone >= FIRST_SCREEN && p->grey_sum < lightest_dark * p->area;
    uint8_t grey = !is_bare ? p->grey : is_dark ? 0 : UINT8_MAX;
    /* A spot is painted too, so that it reaches its outline. */
    bool is_painted = is_bare || p->tone != r->tone || p->tone == SPOT;
    for (int x = r->start; is_painted && x < r->end; x++) {
        texel_at(s, x, r->y)[GREY] = grey;
        for (int side = -1; side <= 1; side += 2) {
            regrey_under_line(s, x + side, r->y, grey);
            regrey_under_line(s, x, r->y + side, grey);
        }
    }
    /* On small forms, several hatch angles would make a patchwork. */
    if (p->tone >= FIRST_SCREEN && lacks(s, p, for_own_angle)) {
        for (int x = r->start; x < r->end; x++) {
            texel_at(s, x, r->y)[HATCH] = 0;
        }
    }
}

static uint32_t mask_of(int byte) {
    uint8_t bytes[4] = {0};
    uint32_t mask = 0;
    bytes[byte] = UINT8_MAX;
    memcpy(&mask, bytes, sizeof mask);
    return mask;
}

/* On whole texels and without branches, so that the compiler takes several at once. */
static void mark_blacks(uint8_t *texels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t texel = 0;
        memcpy(&texel, texels + 4 * i, sizeof texel);
        uint32_t is_covered = (texel & mask_of(COVER)) != 0;
        uint32_t has_no_grey = (texel & mask_of(GREY)) == 0;
        texel = (texel & ~mask_of(TAG)) | (-(is_covered & has_no_grey) & mask_of(TAG));
        memcpy(texels + 4 * i, &texel, sizeof texel);
    }
}

bool npr_merge_small_regions(uint8_t *texels, int width, int height, float pitch) {
    npr_arena arena = {0};
    sheet s = {.texels = texels, .width = width, .height = height, .pitch = pitch};
    bool done = find_runs(&s);
    s.parents = NPR_NEW(&arena, int32_t, s.runs.count);
    s.regions = NPR_NEW(&arena, region, s.runs.count);
    done = done && s.parents && s.regions;
    if (done) {
        measure(&s);
        match_fills(&s);
        for (int round = 0; round < ROUNDS && absorb(&s); round++) {
        }
        for (int32_t i = 0; i < (int32_t)s.runs.count; i++) {
            repaint(&s, (const run *)s.runs.items + i, region_of(&s, i));
        }
        mark_blacks(texels, (size_t)width * (size_t)height);
    }
    free(s.runs.items);
    free(s.contacts.items);
    npr_arena_free(&arena);
    return done;
}

/* One view's drawing, from start to finish. */
#include "lines/pieces.h"
#include "parallel.h"

#include <stdatomic.h>

enum { DONE = -2, TASKS = 64 };

static bool is_selected(npr_selection selection, int32_t number) {
    if (!selection.numbers) {
        return true;
    }
    int32_t low = 0;
    for (int32_t high = selection.count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (selection.numbers[middle] < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < selection.count && selection.numbers[low] == number;
}

static bool gather(const npr_surface *surface, const npr_sight *sight, const npr_vector *crossings,
                   npr_vector *segments) {
    const npr_segment *known = crossings->items;
    bool done = npr_find_edges(surface, sight, segments) &&
                (!(sight->kinds & NPR_FADING) || npr_find_fading(surface, sight, segments));
    for (size_t i = 0; done && i < crossings->count; i++) {
        done = !is_selected(surface->faces, known[i].face) || npr_add_segment(segments, known[i]);
    }
    unsigned wanted =
        sight->kinds | (sight->kinds & NPR_SILHOUETTE ? NPR_CONTOUR | NPR_BOUNDARY : 0);
    npr_segment *all = segments->items;
    size_t kept = 0;
    for (size_t i = 0; done && i < segments->count; i++) {
        all[kept] = all[i];
        all[kept].kinds &= wanted;
        kept += all[kept].kinds != 0;
    }
    segments->count = kept;
    return done;
}

/* The ends that segments are entered by, chain after chain. */
typedef struct {
    int32_t *ends, *firsts; /* `firsts` has each chain's place in `ends`, and then their count */
    int32_t count, loops;   /* of chains; those from `loops` on are closed */
} chains;

/* Follows links from each end until they stop or come round. Open chains come first. */
static void find_chains(int32_t *links, int32_t segments, chains *c) {
    int32_t listed = 0;
    for (int loops = 0; loops < 2; loops++) {
        c->loops = c->count;
        for (int32_t start = 0; start < 2 * segments; start++) {
            if (loops ? links[start] < 0 : links[start] != -1) {
                continue;
            }
            for (int32_t end = start; end >= 0 && links[end] != DONE;) {
                int32_t next = links[end ^ 1];
                c->ends[listed++] = end;
                links[end] = links[end ^ 1] = DONE;
                end = next;
            }
            c->firsts[++c->count] = listed;
        }
    }
}

typedef struct {
    const npr_occluders *occluders;
    const npr_segment *segments;
    chains chains;
    npr_vector marks[TASKS];
    npr_mark *probes;
    size_t probe_count;
    atomic_bool failed;
} drawing;

static void draw_share(void *shared, int32_t task) {
    drawing *d = shared;
    const chains *c = &d->chains;
    npr_vector pieces = {0};
    int32_t blocker = -1;
    bool done = true;
    int64_t last = (int64_t)c->count * (task + 1) / TASKS;
    for (int64_t chain = (int64_t)c->count * task / TASKS; done && chain < last; chain++) {
        pieces.count = 0;
        for (int32_t i = c->firsts[chain]; done && i < c->firsts[chain + 1]; i++) {
            done = npr_cut_segment(d->occluders, &d->segments[c->ends[i] / 2], c->ends[i] % 2,
                                   &blocker, &pieces);
        }
        done = done && npr_finish_chain(d->occluders->sight, pieces.items, pieces.count,
                                        chain >= c->loops, &d->marks[task]);
    }
    for (size_t i = (size_t)task; i < d->probe_count; i += TASKS) {
        npr_probe(d->occluders, &d->probes[i]);
    }
    free(pieces.items);
    if (!done) {
        d->failed = true;
    }
}

/* Moves the tasks' marks into one list, and frees theirs. */
static bool join_marks(drawing *d, npr_vector *marks) {
    bool done = !d->failed;
    for (npr_vector *own = d->marks; own < d->marks + TASKS; own++) {
        done = done && npr_vector_extend(marks, own, sizeof(npr_mark));
        free(own->items);
    }
    return done;
}

typedef struct {
    const npr_surface *surface;
    const npr_sight *sight;
    const npr_vector *known;
    npr_vector segments;
    chains chains;
    npr_occluders occluders;
    npr_arena arenas[2];
    bool done[2];
} preparation;

/* The chains and the occluders need nothing of each other, so each is a task. */
static void prepare(void *shared, int32_t task) {
    preparation *p = shared;
    npr_arena *arena = &p->arenas[task];
    if (task) {
        p->done[task] = npr_occluders_build(&p->occluders, p->surface, p->sight, arena);
        return;
    }
    bool done = gather(p->surface, p->sight, p->known, &p->segments);
    size_t count = p->segments.count;
    int32_t *links = NPR_NEW(arena, int32_t, 2 * count);
    p->chains.ends = NPR_NEW(arena, int32_t, count);
    p->chains.firsts = NPR_NEW(arena, int32_t, count + 1);
    p->done[task] = done && links && p->chains.ends && p->chains.firsts &&
                    npr_link_segments(p->segments.items, (int32_t)count, links);
    if (p->done[task]) {
        find_chains(links, (int32_t)count, &p->chains);
    }
}

/* In a heap of parts nearly all intersections are buried, and they grow as the square of the parts.
 * The occluders must be built. */
static bool find_seen_intersections(preparation *p, npr_vector *found) {
    npr_selection faces = p->surface->faces;
    return (p->sight->keep_hidden || npr_find_seen_faces(&p->occluders, &p->arenas[1], &faces)) &&
           npr_find_intersections(p->surface, faces, SIZE_MAX, found);
}

bool npr_draw_strokes(const npr_surface *surface, const npr_sight *sight, const npr_vector *known,
                      npr_vector *marks, npr_mark *probes, size_t probe_count) {
    npr_vector found = {0};
    preparation p = {.surface = surface, .sight = sight, .known = known ? known : &found};
    if (known) {
        npr_parallel_for(2, prepare, &p);
    } else {
        prepare(&p, 1);
        if (p.done[1] && find_seen_intersections(&p, &found)) {
            prepare(&p, 0);
        }
        free(found.items);
    }
    bool done = p.done[0] && p.done[1];
    if (done) {
        drawing d = {.occluders = &p.occluders,
                     .segments = p.segments.items,
                     .chains = p.chains,
                     .probes = probes,
                     .probe_count = probe_count};
        npr_parallel_for(TASKS, draw_share, &d);
        done = join_marks(&d, marks);
    }
    free(p.segments.items);
    npr_arena_free(&p.arenas[0]);
    npr_arena_free(&p.arenas[1]);
    return done;
}

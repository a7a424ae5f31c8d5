/* From pieces to strokes. */
#include "lines/pieces.h"
#include "lines/polylines.h"

enum { MOST_ROUNDS = 64 };
static const double sweep = 0.6; /* the blur of a fading line, over the length of the shortest */

typedef struct {
    npr_piece *pieces;
    size_t count, start; /* a closed chain is read from a place where it changes */
    bool closed;
} chain;

static npr_piece *piece_at(const chain *c, size_t i) {
    size_t at = c->start + i;
    return &c->pieces[at < c->count ? at : at % c->count];
}

static unsigned kind_of(const npr_sight *sight, const npr_piece *piece) {
    unsigned kinds =
        (piece->kinds | (piece->state == NPR_OUTERMOST ? NPR_SILHOUETTE : 0)) & sight->kinds;
    if (piece->kinds & kinds & NPR_BOUNDARY) {
        kinds &= ~(unsigned)NPR_SILHOUETTE;
    }
    bool drawn = piece->state > (sight->keep_hidden ? NPR_OFF_PAGE : NPR_HIDDEN);
    return drawn ? kinds & (~kinds + 1) : 0;
}

static bool alike(const npr_sight *sight, const npr_piece *a, const npr_piece *b) {
    return (a->state > NPR_HIDDEN ? NPR_SEEN : a->state) ==
               (b->state > NPR_HIDDEN ? NPR_SEEN : b->state) &&
           kind_of(sight, a) == kind_of(sight, b);
}

static void start_at_a_change(const npr_sight *sight, chain *c) {
    for (size_t i = 0; c->closed && i < c->count; i++) {
        if (!alike(sight, piece_at(c, i), piece_at(c, i + c->count - 1))) {
            c->start += i;
            return;
        }
    }
}

static size_t run_end(const npr_sight *sight, const chain *c, size_t first, double *length) {
    size_t end = first;
    for (*length = 0; end < c->count && alike(sight, piece_at(c, first), piece_at(c, end)); end++) {
        *length += piece_at(c, end)->length;
    }
    return end;
}

/* Runs of `state` shorter than `limit` take the state of their neighbours, if those are `enough`.
 */
static void absorb(const npr_sight *sight, chain *c, npr_state state, double limit,
                   npr_state enough) {
    double length = 0;
    start_at_a_change(sight, c);
    for (size_t first = 0, end = 0; first < c->count; first = end) {
        end = run_end(sight, c, first, &length);
        npr_state before = piece_at(c, first + c->count - 1)->state;
        npr_state after = piece_at(c, end)->state;
        bool between = c->closed || (first > 0 && end < c->count);
        if (between && length < limit && piece_at(c, first)->state == state && before >= enough &&
            after >= enough) {
            for (size_t i = first; i < end; i++) {
                piece_at(c, i)->state = before < after ? before : after;
            }
        }
    }
}

/* Blurs a line over about `sigma` of its points, so that it sweeps as a hand would and does not
 * follow every bump like a crack. */
static void smooth(npr_mark *m, size_t count, double sigma) {
    for (int round = 0; round < MOST_ROUNDS && round < 2 * sigma * sigma; round++) {
        npr_mark before = m[0];
        for (size_t i = 1; i + 1 < count; i++) {
            npr_mark here = m[i];
            m[i].x = (before.x + 2 * here.x + m[i + 1].x) / 4;
            m[i].y = (before.y + 2 * here.y + m[i + 1].y) / 4;
            m[i].strength = (before.strength + 2 * here.strength + m[i + 1].strength) / 4;
            for (int k = 0; k < 3; k++) {
                m[i].at[k] = (before.at[k] + 2 * here.at[k] + m[i + 1].at[k]) / 4;
            }
            before = here;
        }
    }
}

/* An end is free unless another stroke, or the page's border, takes the line on. */
static int freedom(const npr_sight *sight, const chain *c, size_t neighbour, bool at_chain_end) {
    const npr_piece *next = piece_at(c, neighbour);
    return (at_chain_end && !c->closed) || (next->state != NPR_OFF_PAGE &&
                                            (next->state == NPR_HIDDEN || !kind_of(sight, next)))
               ? NPR_FREE_POINT
               : 0;
}

static bool add_stroke(const npr_sight *sight, const chain *c, size_t first, size_t end,
                       double length, npr_vector *marks) {
    unsigned kind = kind_of(sight, piece_at(c, first));
    size_t start = marks->count;
    double strongest = 0;
    for (size_t i = first; i <= end; i++) {
        npr_mark *m = npr_vector_push(marks, sizeof *m);
        if (!m) {
            return false;
        }
        *m = i < end ? piece_at(c, i)->ends[0] : piece_at(c, i - 1)->ends[1];
        strongest = m->strength > strongest ? m->strength : strongest;
        if (kind & NPR_FADING) {
            m->strength = m->strength < 0.5 ? 0 : m->strength > 2 ? 1 : (m->strength - 0.5) / 1.5;
        }
    }
    npr_mark *m = (npr_mark *)marks->items + start;
    size_t count = marks->count - start;
    if (kind & NPR_FADING) {
        smooth(m, count, sweep * sight->shortest * (double)count / (length + 1e-9));
    }
    count = strongest < 0.999 ? 0 : count;
    marks->count = start + count;
    bool closed = c->closed && end - first == c->count;
    for (size_t i = 0; i < count; i++) {
        m[i].kind = kind;
        m[i].visible = piece_at(c, first)->state != NPR_HIDDEN;
        m[i].closed = closed;
        m[i].place = i == 0 ? NPR_FIRST_POINT |
                                  (closed ? 0 : freedom(sight, c, first + c->count - 1, first == 0))
                     : i + 1 == count
                         ? NPR_LAST_POINT | (closed ? 0 : freedom(sight, c, end, end == c->count))
                         : 0;
    }
    return true;
}

/* Scans are full of tiny holes and folds. A short line among small faces is one of those, unless it
 * is part of the outline; among large faces it is an edge that was meant. */
static bool is_speck(const npr_sight *sight, const chain *c, size_t first, size_t end,
                     double length) {
    double face_size = 0;
    for (size_t i = first; i < end; i++) {
        face_size = piece_at(c, i)->face_size > face_size ? piece_at(c, i)->face_size : face_size;
    }
    bool whole = end - first == c->count;
    if (kind_of(sight, piece_at(c, first)) & NPR_FADING) {
        return length < sight->shortest;
    }
    double whole_length = 0;
    for (size_t i = 0; i < c->count && whole_length < 2 * sight->shortest; i++) {
        whole_length += c->pieces[i].length;
    }
    bool dense = face_size < 0.45 * sight->shortest;
    bool alone = whole || (freedom(sight, c, first + c->count - 1, first == 0) &&
                           freedom(sight, c, end, end == c->count));
    if (piece_at(c, first)->state == NPR_OUTERMOST) {
        return length < 1e-3;
    }
    return (dense && whole_length < 1.8 * sight->shortest) ||
           length < (!alone ? 1e-3 : (dense ? 0.6 : 0.15) * sight->shortest);
}

bool npr_finish_chain(const npr_sight *sight, npr_piece *pieces, size_t count, bool closed,
                      npr_vector *marks) {
    chain c = {pieces, count, 0, closed};
    bool contour = pieces[0].kinds & NPR_CONTOUR;
    absorb(sight, &c, NPR_HIDDEN, contour ? 2.5 : 0.5, NPR_SEEN);
    absorb(sight, &c, NPR_SEEN, 4, NPR_OUTERMOST);
    start_at_a_change(sight, &c);
    double length = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = run_end(sight, &c, first, &length);
        if (!kind_of(sight, piece_at(&c, first)) || is_speck(sight, &c, first, end, length)) {
            continue;
        }
        if (!add_stroke(sight, &c, first, end, length, marks)) {
            return false;
        }
    }
    return true;
}

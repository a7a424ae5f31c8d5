/* The geometry of a Wavefront OBJ file. Materials and groups are left to the caller. */
#include "formats/formats.h"

enum { MOST_NUMBERS = 7 }; /* x y z r g b a */

/* Returns how many numbers the rest of the line has, or -1. */
static int scan_row(npr_text *text, double *row, int fewest, npr_status *status) {
    int count = 0;
    for (; count < MOST_NUMBERS && (npr_text_has_more(text) || count < fewest); count++) {
        if (!npr_text_number(text, &row[count], status)) {
            return -1;
        }
    }
    return count;
}

static bool add_all(npr_vector *list, const double *values, int count, npr_status *status) {
    for (int i = 0; i < count; i++) {
        if (!npr_add_number(list, values[i], status)) {
            return false;
        }
    }
    return true;
}

static bool scan_position(npr_text *text, npr_vector *lists, npr_status *status) {
    double row[MOST_NUMBERS] = {0};
    size_t number = lists[NPR_OBJ_POSITIONS].count / 3;
    int count = scan_row(text, row, 3, status);
    if (count < 0 || !add_all(&lists[NPR_OBJ_POSITIONS], row, 3, status)) {
        return false;
    }
    row[2] = (double)number;
    return count < 6 || add_all(&lists[NPR_OBJ_COLORS], row + 2, 4, status);
}

static bool scan_vector(npr_text *text, npr_vector *list, int fewest, int kept,
                        npr_status *status) {
    double row[MOST_NUMBERS] = {0};
    return scan_row(text, row, fewest, status) >= 0 && add_all(list, row, kept, status);
}

/* An index counts from 1, or back from the latest item if negative. Empty or 0 gives -1. */
static bool scan_index(npr_text *text, size_t so_far, double *index) {
    bool backward = text->at < text->end && *text->at == '-';
    text->at += backward || (text->at < text->end && *text->at == '+');
    int64_t value = 0;
    for (; text->at < text->end && *text->at >= '0' && *text->at <= '9'; text->at++) {
        value = value <= INT32_MAX ? value * 10 + (*text->at - '0') : value;
    }
    *index = backward ? (double)so_far - (double)value : (double)value - 1;
    return !backward || (value > 0 && *index >= 0);
}

static bool scan_face(npr_text *text, npr_vector *lists, npr_status *status) {
    const size_t so_far[] = {lists[NPR_OBJ_POSITIONS].count / 3, lists[NPR_OBJ_UVS].count / 2,
                             lists[NPR_OBJ_NORMALS].count / 3};
    double size = 0;
    while (npr_text_has_more(text)) {
        npr_text word = *text;
        double corner[] = {-1, -1, -1};
        bool valid = scan_index(text, so_far[0], &corner[0]) && corner[0] >= 0;
        for (int i = 1; valid && i < 3 && text->at < text->end && *text->at == '/'; i++) {
            text->at++;
            valid = scan_index(text, so_far[i], &corner[i]);
        }
        if (!valid || (text->at < text->end && !npr_is_space(*text->at) && *text->at != '#' &&
                       *text->at != '\\')) {
            return npr_text_fail(&word, "a vertex index in range", status);
        }
        if (!add_all(&lists[NPR_OBJ_CORNERS], corner, 3, status)) {
            return false;
        }
        size++;
    }
    if (size < 3 && text->at == text->end) {
        return npr_text_fail(text, "the rest of a truncated face", status);
    }
    return npr_add_number(&lists[NPR_OBJ_SIZES], size, status);
}

static bool note_statement(npr_text *text, npr_vector *lists, npr_status *status) {
    double row[] = {(double)lists[NPR_OBJ_SIZES].count, (double)(text->at - text->start), 0};
    while (text->at < text->end && !npr_is_line_end(*text->at)) {
        if (*text->at != '\\' || npr_text_has_more(text)) {
            text->at++;
        }
    }
    row[2] = (double)(text->at - text->start);
    return add_all(&lists[NPR_OBJ_STATEMENTS], row, 3, status);
}

bool npr_scan_obj(npr_text text, npr_vector lists[NPR_OBJ_LISTS], npr_status *status) {
    bool fine = true;
    for (; fine && text.at < text.end; npr_text_next_line(&text)) {
        if (!npr_text_has_more(&text)) {
            continue;
        }
        if (npr_text_take(&text, "f")) {
            fine = scan_face(&text, lists, status);
        } else if (npr_text_take(&text, "v")) {
            fine = scan_position(&text, lists, status);
        } else if (npr_text_take(&text, "vt")) {
            fine = scan_vector(&text, &lists[NPR_OBJ_UVS], 1, 2, status);
        } else if (npr_text_take(&text, "vn")) {
            fine = scan_vector(&text, &lists[NPR_OBJ_NORMALS], 3, 3, status);
        } else {
            fine = note_statement(&text, lists, status);
        }
    }
    return fine;
}

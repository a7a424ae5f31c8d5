/* A rectangle of texels. */
#ifndef NPR_RECT_H
#define NPR_RECT_H

typedef struct {
    int left, top, right, bottom; /* The last two are excluded. All zeros is empty. */
} npr_rect;

static inline npr_rect npr_rect_round(npr_rect a, npr_rect b) {
    if (a.right <= a.left || b.right <= b.left) {
        return a.right > a.left ? a : b;
    }
    return (npr_rect){a.left < b.left ? a.left : b.left, a.top < b.top ? a.top : b.top,
                      a.right > b.right ? a.right : b.right,
                      a.bottom > b.bottom ? a.bottom : b.bottom};
}

#endif

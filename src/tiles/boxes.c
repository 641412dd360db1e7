/* The boxes that cover a chunk. They are small, so that a frame round a sea or a long diagonal does
 * not stand for all that lies inside its bounds. */
#include "relax/reach.h"
#include "tiles/split.h"

/* In tolerances: a box is closed when it has this size. */
#define BOX_SIZE 100.0

/* A longer segment is divided, but into no finer parts than this share of the batch. */
#define LEAST_SHARE (1.0 / 256)

/* Linework is a straight run if it is very long, and its chord has this share of its length. The
 * relax stage then takes it whole. */
#define STRAIGHT_SHARE 0.9999

static bool add_box(tsm_split_layer *split, tsm_box box, bool is_straight)
{
    return TSM_PUSH(split->boxes, ((tsm_chunk_box){{box.low.x, box.low.y, box.high.x, box.high.y},
                                                   (uint32_t)split->chunks.batches.count - 1,
                                                   is_straight}));
}

static bool add_long_segment(tsm_split_layer *split, tsm_point a, tsm_point b, double tolerance)
{
    double size = tsm_max(BOX_SIZE * tolerance, LEAST_SHARE * tsm_box_extent(split->extent));
    int parts = (int)tsm_max(ceil(tsm_box_extent(tsm_box_of(a, b)) / size), 1);
    for (int i = 0; i < parts; i++)
        if (!add_box(split,
                     tsm_box_of(tsm_lerp(a, b, (double)i / parts),
                                tsm_lerp(a, b, (double)(i + 1) / parts)),
                     true))
            return false;
    return true;
}

/* Adds a box for the short segments from a point on, and returns the point after them; or NULL when
 * memory is short. */
static const tsm_point *add_short_segments(tsm_split_layer *split, const tsm_point *first,
                                           const tsm_point *last, double tolerance)
{
    tsm_box box = {*first, *first};
    double length = 0, longest = TSM_VERY_LONG_RUN * tolerance;
    const tsm_point *p = first;
    for (; p < last && tsm_box_extent(box) < BOX_SIZE * tolerance; p++) {
        double step = tsm_distance(p[0], p[1]);
        if (step > longest)
            break;
        length += step;
        box = tsm_box_join(box, (tsm_box){p[1], p[1]});
    }
    bool is_straight = length > longest && tsm_distance(*first, *p) >= STRAIGHT_SHARE * length;
    return add_box(split, box, is_straight) ? p : NULL;
}

bool tsm_split_add_boxes(tsm_split_layer *split, const tsm_point *points, size_t count,
                         double tolerance)
{
    const tsm_point *p = points, *last = points + count - 1;
    if (count == 1)
        return add_box(split, (tsm_box){*p, *p}, false);
    while (p && p < last) {
        if (tsm_distance(p[0], p[1]) > TSM_VERY_LONG_RUN * tolerance)
            p = add_long_segment(split, p[0], p[1], tolerance) ? p + 1 : NULL;
        else
            p = add_short_segments(split, p, last, tolerance > 0 ? tolerance : INFINITY);
    }
    return p != NULL;
}

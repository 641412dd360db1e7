/* An edge against itself, which its zone does not cover. */
#include "certify/checks.h"
#include "geom/predicates.h"

/* Two banks of one edge may move together, but on a map they must not seem to meet: the gap between
 * them keeps this share of its width. */
#define LEAST_NECK 0.25

/* Limits by side are asked for in order to move the banks, and may narrow it more. */
#define LEAST_NECK_BY_SIDE 0.04

typedef struct {
    const tsm_zone *zone;
    const tsm_trace *trace;  /* the straight lines that are indexed */
    const tsm_trace *curved; /* NULL, or what those stand for */
    const tsm_chord_part *sources;
    double least_neck;
    bool *flags;
} inspection;

/* The squared distance from the input at one position to the input segment that holds another. */
static double input_gap2(const tsm_zone *zone, double from, double to)
{
    return tsm_segment_distance2(tsm_zone_point(zone, from), tsm_zone_vertex(zone, (uint32_t)to),
                                 tsm_zone_vertex(zone, (uint32_t)to + 1));
}

/* Whether the line has narrowed a neck too much. Looks across from the start of chord a to chord b,
 * and between the same places on the input. The two sides of one corner close in on each other
 * anyway, and are no neck. */
static bool closes_neck(const inspection *in, uint32_t a, uint32_t b)
{
    const tsm_point *p = in->trace->points.at;
    const tsm_mark *marks = in->trace->marks.at;
    double share = tsm_segment_foot(p[a], p[b], p[b + 1]);
    if (share == 0 || share == 1)
        return false;
    double here = marks[a].position;
    double there = marks[b].position + share * (marks[b + 1].position - marks[b].position);
    double apart = fabs(floor(here) - floor(there));
    if (apart <= 1 || (in->zone->is_ring && apart >= in->zone->segments - 1))
        return false;
    double gap2 = tsm_length2(tsm_sub(tsm_lerp(p[b], p[b + 1], share), p[a]));
    return gap2 < pow(in->least_neck, 2) * input_gap2(in->zone, here, there) &&
           gap2 < pow(in->least_neck, 2) * input_gap2(in->zone, there, here);
}

/* Whether two segments run in nearly opposite directions, as the banks of a neck do. */
static bool face_each_other(const tsm_point *a, const tsm_point *b)
{
    tsm_point u = tsm_sub(a[1], a[0]), v = tsm_sub(b[1], b[0]);
    return -tsm_dot(u, v) > 2 * fabs(tsm_cross(u, v));
}

static uint32_t chord_of(const inspection *in, uint32_t piece)
{
    return in->curved ? in->sources[piece].chord : piece;
}

/* Whether two pieces may meet. If they are adjacent, b follows a, and their shared point does not
 * count. */
static bool touch(const inspection *in, uint32_t a, uint32_t b, bool adjacent)
{
    const tsm_point *p = in->trace->points.at;
    if (in->curved && (tsm_chord_is_curved(in->curved, chord_of(in, a)) ||
                       tsm_chord_is_curved(in->curved, chord_of(in, b))))
        return !tsm_pieces_are_apart(in->curved, in->sources[a], in->sources[b], adjacent);
    double error = tsm_zone_unproject_error(in->zone);
    if (error > 0 && (adjacent ? tsm_min(tsm_segment_distance2(p[a], p[b], p[b + 1]),
                                         tsm_segment_distance2(p[b + 1], p[a], p[b]))
                               : tsm_ends_distance2(p + a, p + b)) <= error * error)
        return true;
    return adjacent ? tsm_segments_double_back(p[a], p[b], p[b + 1])
                    : tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]);
}

static bool is_unmoved(const inspection *in, uint32_t piece)
{
    return tsm_certify_is_unmoved(in->zone, in->curved ? in->curved : in->trace,
                                  chord_of(in, piece));
}

/* Flags the chords of two pieces that touch or close a neck, unless both are the input's own. */
static bool inspect_pair(void *context, uint32_t a, uint32_t b)
{
    const inspection *in = context;
    const tsm_point *p = in->trace->points.at;
    bool is_fault;
    if (b == a + 1)
        is_fault = touch(in, a, b, true);
    else if (a == 0 && b + 2 == in->trace->points.count && tsm_zone_is_closed(in->zone))
        is_fault = touch(in, b, a, true);
    else
        is_fault = touch(in, a, b, false) || (face_each_other(p + a, p + b) &&
                                              (closes_neck(in, a, b) || closes_neck(in, b, a)));
    if (is_fault && !(is_unmoved(in, a) && is_unmoved(in, b)))
        in->flags[chord_of(in, a)] = in->flags[chord_of(in, b)] = true;
    return true;
}

/* How wide a gap at the leaf can be and still be pinched, if both banks moved alike. */
static double neck_reach(const inspection *in, const tsm_leaf *leaf)
{
    double leash = 0;
    for (uint32_t i = leaf->first; i < leaf->end; i++)
        leash = tsm_max(leash, in->trace->marks.at[i].leash);
    uint32_t segment = (uint32_t)in->trace->marks.at[leaf->first].position;
    return in->least_neck * 2 * leash * tsm_zone_reach(in->zone, segment);
}

tsm_status tsm_certify_self(const tsm_zone *zone, const tsm_trace *trace, const tsm_pieces *pieces,
                            const bool *is_new, bool *flags, tsm_progress *progress)
{
    inspection in = {.zone = zone,
                     .trace = pieces ? &pieces->polyline : trace,
                     .curved = pieces ? trace : NULL,
                     .sources = pieces ? pieces->sources.at : NULL,
                     .least_neck = tsm_zone_loose_side(zone) ? LEAST_NECK_BY_SIDE : LEAST_NECK};
    in.flags = flags;
    const uint32_t starts[2] = {0, (uint32_t)in.trace->points.count};
    double thickness =
        pieces ? 2 * (pieces->sagitta + zone->noise) : tsm_zone_unproject_error(zone);
    tsm_index index;
    if (!tsm_index_build(&index, in.trace->points.at, starts, 1, progress))
        return TSM_ERROR_MEMORY;
    const tsm_leaf *leaves = index.leaves;
    bool *chosen = tsm_alloc(index.leaf_count, sizeof *chosen);
    tsm_status status = chosen ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < index.leaf_count && status == TSM_OK; i++) {
        uint32_t first = chord_of(&in, leaves[i].first), last = chord_of(&in, leaves[i].end - 1);
        chosen[i] = memchr(is_new + first, true, last - first + 1);
    }
    tsm_join join = {&index, chosen, inspect_pair, &in, false};
    for (size_t i = 0; i < index.leaf_count && status == TSM_OK; i++) {
        if (chosen[i])
            tsm_join_leaf(&join, i, tsm_max(thickness, neck_reach(&in, &leaves[i])));
        status = tsm_progress_step(progress, i);
    }
    free(chosen);
    tsm_index_free(&index);
    return status;
}

#include "certify/pieces.h"

#include "geom/index.h"
#include "geom/predicates.h"

enum { MOST_CUTS = 24, MOST_HALVINGS = 200 };

/* A part of a primitive, with its ends relative to some common point. */
typedef struct {
    const tsm_primitive *primitive;
    tsm_point shift;
    double from, to;
    tsm_point ends[2];
} part;

static part part_of(const tsm_primitive *primitive, tsm_point base, double from, double to)
{
    tsm_point shift = tsm_sub(primitive->origin, base);
    return (part){primitive,
                  shift,
                  from,
                  to,
                  {tsm_add(shift, tsm_primitive_point(primitive, from)),
                   tsm_add(shift, tsm_primitive_point(primitive, to))}};
}

static part half_of(const part *p, int which)
{
    part half = *p;
    double middle = (p->from + p->to) / 2;
    *(which ? &half.from : &half.to) = middle;
    half.ends[1 - which] = tsm_add(p->shift, tsm_primitive_point(p->primitive, middle));
    return half;
}

static double sagitta_of(const part *p)
{
    return tsm_primitive_sagitta(p->primitive, p->to - p->from);
}

/* The sine of the largest angle between the part's direction and the line between its ends. */
static double sine_of(const part *p)
{
    return 4 * sagitta_of(p) / tsm_max(tsm_distance(p->ends[0], p->ends[1]), DBL_MIN);
}

/* Halves the part until it is nearly straight, and appends the pieces. */
static bool cut(tsm_pieces *pieces, const tsm_trace *trace, uint32_t chord, const part *p,
                int depth, bool *flags)
{
    if (!(sine_of(p) <= TSM_JOIN_MOST_SINE) && !flags[chord]) {
        part first = half_of(p, 0), second = half_of(p, 1);
        flags[chord] = depth == MOST_CUTS || !isfinite(p->primitive->bend);
        return cut(pieces, trace, chord, &first, depth + 1, flags) &&
               cut(pieces, trace, chord, &second, depth + 1, flags);
    }
    tsm_mark mark = trace->marks.at[chord];
    mark.position += p->from * (trace->marks.at[chord + 1].position - mark.position);
    mark.is_middle = false;
    if (!flags[chord])
        pieces->sagitta = tsm_max(pieces->sagitta, sagitta_of(p));
    return tsm_trace_add(&pieces->polyline, tsm_add(p->primitive->origin, p->ends[0]), mark) &&
           TSM_PUSH(pieces->sources, ((tsm_chord_part){chord, p->from, p->to}));
}

bool tsm_pieces_cut(tsm_pieces *pieces, const tsm_trace *trace, bool *flags)
{
    uint32_t chords = (uint32_t)trace->points.count - 1;
    for (uint32_t i = 0; i < chords; i++) {
        tsm_primitive primitive;
        tsm_primitive_load(&primitive, trace, i);
        part whole = part_of(&primitive, primitive.origin, 0, 1);
        if (!cut(pieces, trace, i, &whole, 0, flags))
            return false;
    }
    return tsm_trace_add(&pieces->polyline, trace->points.at[chords], trace->marks.at[chords]);
}

/* Whether two parts are proved not to meet. The thicker is halved, up to the budget. */
static bool are_apart(const part *a, const part *b, int *budget)
{
    double size = 0;
    for (int i = 0; i < 2; i++)
        size += tsm_magnitude(a->ends[i]) + tsm_magnitude(b->ends[i]);
    double sagitta_a = sagitta_of(a), sagitta_b = sagitta_of(b);
    if (sqrt(tsm_segments_distance2(a->ends, b->ends)) >
        sagitta_a + sagitta_b + 16 * DBL_EPSILON * size)
        return true;
    if (--*budget < 0)
        return false;
    const part *thicker = sagitta_a > sagitta_b ? a : b, *other = sagitta_a > sagitta_b ? b : a;
    part first = half_of(thicker, 0), second = half_of(thicker, 1);
    return are_apart(&first, other, budget) && are_apart(&second, other, budget);
}

/* Whether a, and b which follows it, share only that point. Each lies in a cone about its line from
 * the shared point; from a sine of 1 on, in none. */
static bool meet_only_at_joint(const part *a, const part *b, int *budget)
{
    tsm_point back = tsm_sub(a->ends[0], a->ends[1]), on = tsm_sub(b->ends[1], b->ends[0]);
    double angle = tsm_angle(back, on);
    double sine_a = sine_of(a), sine_b = sine_of(b);
    if (sine_a < 1 && sine_b < 1 && angle > asin(sine_a) + asin(sine_b) + 1e-12)
        return true;
    if ((*budget -= 4) < 0)
        return false;
    part far_a = half_of(a, 0), near_a = half_of(a, 1), near_b = half_of(b, 0),
         far_b = half_of(b, 1);
    return are_apart(&far_a, b, budget) && are_apart(&near_a, &far_b, budget) &&
           meet_only_at_joint(&near_a, &near_b, budget);
}

bool tsm_pieces_are_apart(const tsm_trace *trace, tsm_chord_part a, tsm_chord_part b, bool adjacent)
{
    tsm_primitive of_a, of_b;
    tsm_primitive_load(&of_a, trace, a.chord);
    tsm_primitive_load(&of_b, trace, b.chord);
    part first = part_of(&of_a, of_b.origin, a.from, a.to);
    part second = part_of(&of_b, of_b.origin, b.from, b.to);
    int budget = MOST_HALVINGS;
    return adjacent ? meet_only_at_joint(&first, &second, &budget)
                    : are_apart(&first, &second, &budget);
}

void tsm_pieces_free(tsm_pieces *pieces)
{
    tsm_trace_free(&pieces->polyline);
    free(pieces->sources.at);
    *pieces = (tsm_pieces){0};
}

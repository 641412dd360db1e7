/* Refinement: an invalid span gets a new a-node between each two of its four, until all are valid.
 * The paper goes along the curve; this goes in rounds, which needs no insertion into a list. */
#include "fit/topdown/topdown.h"

#include "fit/topdown/state.h"

/* When nodes this close, in half-widths of the zone or in segments of the seed, still make an
 * invalid span, the medial line itself is at fault there. They then move towards the seed. */
#define CLOSE_PER_WIDTH 0.5
#define CLOSE_IN_U 0x1p-6

/* Closer than these, in the same units and in rounding errors, the method gives up. */
#define LEAST_PER_WIDTH 1e-3
#define LEAST_IN_U 1e-8
#define LEAST_IN_NOISE 1e3

#define LEAST_SLACK_SCALE 0x1p-8F

/* Less centring counts as none. Offsets from the seed that only shrank in step with the nodes'
 * spacing would make the same invalid shape at every scale. */
#define LEAST_CENTRING 0x1p-3F

/* How many spans a fault that keeps coming back may spread over, to either side. */
enum { MOST_SPREAD = 64 };

/* A corner takes a few nodes for each halving from its segments' length down to the zone's width.
 * More than this many for each vertex of the seed means that something fails all along. */
enum { MOST_NODES_PER_SEED = 200 };

/* Flags for a node, and for the gap after it. */
enum { SPLIT = 1, DECENTRED = 2, FAULTED = 4 };

void *tsm_topdown_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress)
{
    tsm_topdown *fit = tsm_alloc_zeroed(1, sizeof *fit);
    if (fit)
        *fit = (tsm_topdown){.anodes = {.zone = zone, .stretch = stretch}, .progress = progress};
    return fit;
}

void tsm_topdown_free(void *fitter)
{
    tsm_topdown *fit = fitter;
    free(fit->anodes.seed.at);
    free(fit->nodes.at);
    free(fit);
}

/* The fewest that make a spline: one span, or four round a ring. */
static tsm_status place_first_nodes(tsm_topdown *fit)
{
    tsm_anodes *anodes = &fit->anodes;
    tsm_status status = tsm_anodes_start(anodes, anodes->zone, anodes->stretch, fit->progress);
    for (int i = 0; i < 4 && status == TSM_OK; i++) {
        double u = tsm_anodes_end(anodes) * i / (anodes->stretch.periodic ? 4 : 3);
        if (!TSM_PUSH(fit->nodes, tsm_anode_at(anodes, u, 1, 1)))
            status = TSM_ERROR_MEMORY;
    }
    return status;
}

/* ---- Refinement ---- */

/* Marks the span for refinement, or reports it as stuck. False when memory is short. */
static bool mark_span(const tsm_topdown *fit, size_t span, uint8_t flag, uint8_t *flags,
                      tsm_numbers *stuck)
{
    const tsm_anodes *anodes = &fit->anodes;
    tsm_anode a = tsm_topdown_node(fit, span + 1), b = tsm_topdown_node(fit, span + 2);
    double width = tsm_min(tsm_max(a.width, b.width), anodes->zone->tolerance), apart = b.u - a.u;
    double length = apart > 1
                        ? INFINITY
                        : tsm_distance(tsm_anodes_seed(anodes, a.u), tsm_anodes_seed(anodes, b.u));
    bool is_too_short =
        apart < CLOSE_IN_U &&
        length < tsm_max(LEAST_PER_WIDTH * width, LEAST_IN_NOISE * anodes->zone->noise);
    if (is_too_short || apart < LEAST_IN_U ||
        fit->nodes.count > MOST_NODES_PER_SEED * (anodes->seed.count + 8))
        return TSM_PUSH(*stuck, (a.position + b.position) / 2);
    if (length < CLOSE_PER_WIDTH * width || apart < CLOSE_IN_U)
        flag |= DECENTRED;
    for (size_t i = 0; i < 4; i++)
        flags[(span + i) % fit->nodes.count] |= flag | (i < 3 ? SPLIT : 0);
    return true;
}

/* The u for a new node between two: a vertex of the seed if there is one, since the corners are
 * what a curve must follow. */
static double middle_of(double from, double to)
{
    double middle = (from + to) / 2, vertex = round(middle);
    return vertex > from && vertex < to ? vertex : middle;
}

/* Moves a flagged node towards the seed, and after a fault halves its slack. */
static void update_node(const tsm_topdown *fit, tsm_anode *node, uint8_t flags)
{
    if (flags & (DECENTRED | FAULTED)) {
        float slack_scale =
            flags & FAULTED ? fmaxf(node->slack_scale / 2, LEAST_SLACK_SCALE) : node->slack_scale;
        *node = tsm_anode_at(&fit->anodes, node->u,
                             node->centring > LEAST_CENTRING ? node->centring / 2 : 0, slack_scale);
    }
}

/* Has the spans of a changed node checked again. Near a fixed end a span also changes when its
 * number does, hence one more on each side. */
static void uncheck_around(const tsm_topdown *fit, size_t node)
{
    size_t count = fit->nodes.count;
    for (size_t back = 0; back <= 5; back++)
        tsm_topdown_slot(fit, node + 2 * count + 1 - back)->is_checked = false;
}

/* Carries out what the flags ask for. */
static tsm_status insert_nodes(tsm_topdown *fit, const uint8_t *flags)
{
    size_t count = fit->nodes.count, total = count;
    for (size_t i = 0; i < count; i++) {
        update_node(fit, &fit->nodes.at[i], flags[i]);
        total += flags[i] & SPLIT;
    }
    for (size_t i = 0; i < count; i++)
        if (flags[i])
            uncheck_around(fit, i);
    tsm_anode *nodes = tsm_alloc(total, sizeof *nodes), *out = nodes;
    tsm_status status = nodes ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < count && status == TSM_OK; i++) {
        tsm_anode a = *out++ = fit->nodes.at[i], b = tsm_topdown_node(fit, i + 1);
        if (flags[i] & SPLIT)
            *out++ = tsm_anode_at(&fit->anodes, middle_of(a.u, b.u), fminf(a.centring, b.centring),
                                  (a.slack_scale + b.slack_scale) / 2);
        status = tsm_progress_step(fit->progress, i);
    }
    free(fit->nodes.at);
    fit->nodes.at = nodes;
    fit->nodes.count = fit->nodes.capacity = status == TSM_OK ? total : 0;
    return status;
}

static tsm_status check_spans(tsm_topdown *fit, uint8_t *flags, tsm_numbers *stuck)
{
    tsm_status status = tsm_progress_poll(fit->progress);
    for (size_t span = 0; span < tsm_topdown_spans(fit) && status == TSM_OK; span++) {
        tsm_anode *node = &fit->nodes.at[span];
        node->is_checked = node->is_checked || tsm_topdown_is_valid(fit, span, false);
        if (!node->is_checked && !mark_span(fit, span, 0, flags, stuck))
            return TSM_ERROR_MEMORY;
        status = tsm_progress_step(fit->progress, span);
    }
    return status;
}

/* A fault names the middle of a chord, which may be long and wrong elsewhere. So where two have
 * been answered already, the nearest spans that have had none are refined too. */
static bool answer_fault(const tsm_topdown *fit, double t, uint8_t *flags, tsm_numbers *stuck)
{
    ptrdiff_t spans = (ptrdiff_t)tsm_topdown_spans(fit);
    ptrdiff_t span = (ptrdiff_t)tsm_clamp(t, 0, (double)spans - 1);
    bool ok = mark_span(fit, (size_t)span, FAULTED, flags, stuck);
    bool is_repeated = tsm_topdown_slot(fit, (size_t)span + 1)->slack_scale <= 0.25F;
    for (ptrdiff_t step = -1; ok && is_repeated && step <= 1; step += 2) {
        for (ptrdiff_t i = 1; i <= MOST_SPREAD && i < spans; i++) {
            ptrdiff_t near = span + i * step;
            if (!fit->anodes.stretch.periodic && (near < 0 || near >= spans))
                break;
            size_t wrapped = (size_t)((near + spans) % spans);
            if (tsm_topdown_slot(fit, wrapped + 1)->slack_scale == 1) {
                ok = mark_span(fit, wrapped, FAULTED, flags, stuck);
                break;
            }
        }
    }
    return ok;
}

/* One round, on the certifier's faults if there are any and else on the spans that are invalid. */
static tsm_status refine(tsm_topdown *fit, tsm_faults faults, tsm_numbers *stuck)
{
    uint8_t *flags = tsm_alloc_zeroed(fit->nodes.count, sizeof *flags);
    if (!flags)
        return TSM_ERROR_MEMORY;
    tsm_status status = faults.count ? TSM_OK : check_spans(fit, flags, stuck);
    for (size_t i = 0; i < faults.count && status == TSM_OK; i++)
        if (!answer_fault(fit, faults.at[i].t, flags, stuck))
            status = TSM_ERROR_MEMORY;
    if (status == TSM_OK && stuck->count == 0)
        status = insert_nodes(fit, flags);
    free(flags);
    return status;
}

/* ---- The curve ---- */

/* The ends of an open spline are clamped: its knots are uniform but for four at each end. */
static bool write_spline(const tsm_topdown *fit, tsm_spline *spline)
{
    size_t spans = tsm_topdown_spans(fit);
    spline->periodic = fit->anodes.stretch.periodic;
    spline->origin = fit->nodes.at[0].at;
    if (!TSM_RESERVE(spline->controls, spans + 3) || !TSM_RESERVE(spline->knots, spans + 7))
        return false;
    spline->controls.count = spans + 3;
    spline->knots.count = spans + 7;
    for (size_t i = 0; i < spans + 3; i++)
        spline->controls.at[i] = tsm_sub(tsm_topdown_slot(fit, i)->at, spline->origin);
    for (size_t i = 0; i < spans + 7; i++) {
        double t = (double)i - 3;
        spline->knots.at[i] = spline->periodic ? t : tsm_clamp(t, 0, (double)spans);
    }
    return true;
}

/* Ends the matching, and makes it rise in spite of rounding. A ring's starts in the first lap, at a
 * position that is exact one lap on too. */
static bool close_matching(const tsm_topdown *fit, tsm_curve *curve)
{
    tsm_match *m = curve->matching.at;
    double lap = fit->anodes.zone->segments, shift = 0, end = fit->anodes.stretch.to;
    if (fit->anodes.stretch.periodic) {
        shift = floor(m->position / lap) * lap;
        end = m->position - shift + lap;
        m->position = end - lap;
    }
    size_t count = 1;
    double spans = (double)tsm_topdown_spans(fit);
    for (size_t i = 1; i < curve->matching.count; i++) {
        tsm_match next = {m[i].t, tsm_clamp(m[i].position - shift, m[count - 1].position, end)};
        if (next.t > m[count - 1].t && next.t < spans)
            m[count++] = next;
    }
    curve->matching.count = count;
    return TSM_PUSH(curve->matching, ((tsm_match){spans, end}));
}

/* A new node renumbers the uniform knots after it, so every span counts as changed. */
static tsm_status write_curve(const tsm_topdown *fit, tsm_curve *curve)
{
    tsm_status status = write_spline(fit, &curve->spline) ? TSM_OK : TSM_ERROR_MEMORY;
    curve->matching.count = curve->notes.count = 0;
    for (size_t span = 0; span < tsm_topdown_spans(fit) && status == TSM_OK; span++)
        status = tsm_topdown_record(fit, span, curve) ? tsm_progress_step(fit->progress, span)
                                                      : TSM_ERROR_MEMORY;
    return status == TSM_OK && !close_matching(fit, curve) ? TSM_ERROR_MEMORY : status;
}

/* Nodes are removed only the first time: later they would be the ones that a fault asked for. */
tsm_status tsm_topdown_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck)
{
    tsm_topdown *fit = fitter;
    bool is_first = fit->nodes.count == 0;
    tsm_status status = is_first ? place_first_nodes(fit) : refine(fit, faults, stuck);
    for (size_t before = 0; status == TSM_OK && !stuck->count && fit->nodes.count > before;) {
        before = fit->nodes.count;
        status = refine(fit, (tsm_faults){0}, stuck);
    }
    if (status != TSM_OK || stuck->count)
        return status;
    if (is_first)
        status = tsm_topdown_reduce(fit);
    return status == TSM_OK ? write_curve(fit, curve) : status;
}

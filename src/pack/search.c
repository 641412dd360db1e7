#include "pack/search.h"

#include "pack/frechet.h"
#include "pack/pencil.h"

/* Where to look in a pencil, from its flattest arc at 0. The middle has most room for rounding. The
 * paper takes the flattest, which strays least between vertices that are far apart. */
static const double PENCIL_SHARES[] = {0.5, 0.25, 0.75, 0.05};

/* Rounding makes an arc fail by chance where a longer one fits, so the greedy search tries this
 * many vertices beyond the longest that it has. */
enum { LOOK_AHEAD = 3 };

/* ---- One arc ---- */

typedef struct {
    tsm_pca_grid grid; /* at the edge's level */
    double leash;
    tsm_vertex from;
    tsm_pca_pair pair;
} trial;

/* Vertex i as it would be stored: rounded to the grid, or the node at an end. */
static tsm_vertex stored_vertex(const tsm_pca_line *line, size_t i)
{
    if (i == 0 || i == line->segments)
        return line->ends[i > 0];
    return tsm_pca_grid_round(line->grid, line->precision, line->input[i]);
}

/* Whether the arc's chords are within the leash of the input. */
static bool trial_passes(trial *t, const tsm_pca_arc *arc)
{
    t->pair.chord_count = tsm_pca_chords_make(t->grid, t->from, arc, t->pair.chords);
    return tsm_pca_frechet_within(&t->pair, t->leash);
}

/* Tries a few arcs of the pencil, with their bulges rounded to the grid. True if `arc` is one that
 * passes. */
static bool try_pencil(trial *t, const tsm_pca_pencil *pencil, double chord, tsm_pca_arc *arc)
{
    bool rises = fabs(pencil->low) < fabs(pencil->high);
    double flat = rises ? pencil->low : pencil->high, full = rises ? pencil->high : pencil->low;
    for (size_t i = 0; i < sizeof PENCIL_SHARES / sizeof *PENCIL_SHARES; i++) {
        double height = chord / 2 * tan((flat + (full - flat) * PENCIL_SHARES[i]) / 2);
        int64_t across = tsm_pca_grid_number(height * pencil->across, t->grid.step);
        int64_t up = tsm_pca_grid_number(height * pencil->up, t->grid.step);
        if (across == arc->bulge[0] && up == arc->bulge[1])
            continue;
        arc->bulge[0] = across;
        arc->bulge[1] = up;
        if (trial_passes(t, arc))
            return true;
    }
    return false;
}

/* Looks for an arc from vertex `first` to `last`. Its ends are rounded before it is fitted, and it
 * is judged as it will be unpacked. One segment always fits: its ends move by less than the leash.
 */
static bool find_arc(const tsm_pca_line *line, size_t first, size_t last, tsm_pca_arc *arc)
{
    *arc = (tsm_pca_arc){.end = stored_vertex(line, last)};
    if (last == first + 1)
        return true;
    trial t; /* too large to clear each time */
    t.grid = tsm_pca_grid_at(line->grid, line->precision.level);
    t.leash = t.grid.tolerance * (1 - TSM_PCA_MARGIN);
    t.from = stored_vertex(line, first);
    t.pair.input = line->input + first;
    t.pair.segments = last - first;
    t.pair.m_weight = tsm_pca_m_weight(t.grid, line->precision);
    if (trial_passes(&t, arc))
        return true;
    tsm_pca_frame chord;
    tsm_pca_pencil pencil;
    return tsm_pca_frame_of(&chord, t.from, arc->end) &&
           tsm_pca_find_pencil(&pencil, &chord, t.from, t.pair.input + 1, last - first - 1,
                               t.leash) &&
           try_pencil(&t, &pencil, chord.length, arc);
}

static bool add_arc(tsm_pca_chain *chain, tsm_pca_arc arc, size_t reach)
{
    return TSM_PUSH(chain->arcs, arc) && TSM_PUSH(chain->end_vertices, (uint32_t)reach);
}

/* ---- Greedy ---- */

typedef struct {
    const tsm_pca_line *line;
    tsm_progress *progress;
    size_t first, last; /* of the longest arc so far */
    tsm_pca_arc arc;
} longest_arc;

/* Makes the arc end at vertex `last`, if one fits. */
static bool try_extending(longest_arc *s, size_t last)
{
    enum { LONG_TRIAL = 1024 }; /* segments: worth a look at the clock */
    tsm_pca_arc arc;
    if (last - s->first > LONG_TRIAL && tsm_progress_poll(s->progress) != TSM_OK)
        return false;
    if (!find_arc(s->line, s->first, last, &arc))
        return false;
    s->last = last;
    s->arc = arc;
    return true;
}

/* Doubles the arc until it fails, bisects, and then looks a little further. */
static void extend_fully(longest_arc *s)
{
    size_t end = s->line->segments, failed = end + 1;
    for (size_t span = 1; s->last < end && failed > end; span *= 2) {
        size_t last = s->first + span < end ? s->first + span : end;
        if (!try_extending(s, last))
            failed = last;
    }
    while (s->last + 1 < failed) {
        size_t middle = s->last + (failed - s->last) / 2;
        if (!try_extending(s, middle))
            failed = middle;
    }
    for (size_t last = failed + 1, most = failed + LOOK_AHEAD; last <= end && last <= most; last++)
        try_extending(s, last);
}

tsm_status tsm_pca_search_greedy(tsm_pca_chain *chain, const tsm_pca_line *line,
                                 tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (longest_arc s = {.line = line, .progress = progress};
         s.last < line->segments && status == TSM_OK;) {
        s.first = s.last;
        extend_fully(&s);
        tsm_progress_advance(progress, s.last - s.first);
        status = add_arc(chain, s.arc, s.last) ? tsm_progress_poll(progress) : TSM_ERROR_MEMORY;
    }
    return status;
}

/* ---- Optimal ---- */

/* The last arc of a shortest chain to a vertex. */
typedef struct {
    size_t first, arcs;
    tsm_pca_arc arc;
} last_arc;

/* The last arc of a shortest chain to vertex `last`. Only a pair that would shorten the chain is
 * tried, which spares most of the paper's graph. */
static last_arc find_last_arc(const tsm_pca_line *line, const last_arc *earlier, size_t last)
{
    last_arc best = {.arcs = SIZE_MAX};
    for (size_t first = last; first-- > 0;) {
        tsm_pca_arc arc;
        if (earlier[first].arcs + 1 < best.arcs && find_arc(line, first, last, &arc))
            best = (last_arc){first, earlier[first].arcs + 1, arc};
    }
    return best;
}

/* Appends the arcs of the shortest chain, which are found from its end backwards. */
static bool trace_chain(tsm_pca_chain *chain, const last_arc *last_arcs, size_t last)
{
    size_t total = chain->arcs.count + last_arcs[last].arcs;
    if (!TSM_RESERVE(chain->arcs, total) || !TSM_RESERVE(chain->end_vertices, total))
        return false;
    chain->arcs.count = chain->end_vertices.count = total;
    for (; last > 0; last = last_arcs[last].first) {
        chain->arcs.at[--total] = last_arcs[last].arc;
        chain->end_vertices.at[total] = (uint32_t)last;
    }
    return true;
}

tsm_status tsm_pca_search_optimal(tsm_pca_chain *chain, const tsm_pca_line *line,
                                  tsm_progress *progress)
{
    last_arc *last_arcs = tsm_alloc_zeroed(line->segments + 1, sizeof *last_arcs);
    tsm_status status = last_arcs ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t last = 1; last <= line->segments && status == TSM_OK; last++) {
        last_arcs[last] = find_last_arc(line, last_arcs, last);
        tsm_progress_advance(progress, 1);
        status = tsm_progress_poll(progress);
    }
    if (status == TSM_OK && !trace_chain(chain, last_arcs, line->segments))
        status = TSM_ERROR_MEMORY;
    free(last_arcs);
    return status;
}

tsm_status tsm_pca_search_none(tsm_pca_chain *chain, const tsm_pca_line *line)
{
    for (size_t i = 1; i <= line->segments; i++) {
        if (!add_arc(chain, (tsm_pca_arc){.end = line->input[i]}, i))
            return TSM_ERROR_MEMORY;
    }
    return TSM_OK;
}

void tsm_pca_chain_free(tsm_pca_chain *chain)
{
    free(chain->arcs.at);
    free(chain->end_vertices.at);
    *chain = (tsm_pca_chain){0};
}

#include "pack/search.h"

#include "pack/frechet.h"
#include "pack/stab.h"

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

static tsm_vertex line_stored_vertex(const tsm_pca_line *line, size_t i)
{
    if (i == 0 || i == line->segments)
        return line->ends[i > 0];
    return tsm_pca_grid_round(line->grid, line->grade, line->input[i]);
}

static bool trial_passes(trial *t, const tsm_pca_arc *arc)
{
    t->pair.chord_count = tsm_pca_chords_make(t->grid, t->from, arc, t->pair.chords);
    return tsm_pca_frechet_within(&t->pair, t->leash);
}

static bool trial_bend(trial *t, const tsm_pca_pencil *pencil, double chord, tsm_pca_arc *arc)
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
static bool arc_find(const tsm_pca_line *line, size_t first, size_t last, tsm_pca_arc *arc)
{
    *arc = (tsm_pca_arc){.end = line_stored_vertex(line, last)};
    if (last == first + 1)
        return true;
    trial t; /* too large to clear each time */
    t.grid = tsm_pca_grid_at(line->grid, line->grade.level);
    t.leash = t.grid.tolerance * (1 - TSM_PCA_MARGIN);
    t.from = line_stored_vertex(line, first);
    t.pair.input = line->input + first;
    t.pair.segments = last - first;
    t.pair.m_weight = tsm_pca_m_weight(t.grid, line->grade);
    if (trial_passes(&t, arc))
        return true;
    tsm_pca_frame chord;
    tsm_pca_pencil pencil;
    return tsm_pca_frame_of(&chord, t.from, arc->end) &&
           tsm_pca_stab(&pencil, &chord, t.from, t.pair.input + 1, last - first - 1, t.leash) &&
           trial_bend(&t, &pencil, chord.length, arc);
}

static bool chain_push(tsm_pca_chain *chain, tsm_pca_arc arc, size_t reach)
{
    return TSM_PUSH(chain->arcs, arc) && TSM_PUSH(chain->reaches, (uint32_t)reach);
}

/* ---- Greedy ---- */

typedef struct {
    const tsm_pca_line *line;
    tsm_progress *progress;
    size_t first, last; /* of the longest arc so far */
    tsm_pca_arc arc;
} stretch;

static bool stretch_to(stretch *s, size_t last)
{
    enum { LONG_TRIAL = 1024 }; /* segments: worth a look at the clock */
    tsm_pca_arc arc;
    if (last - s->first > LONG_TRIAL && tsm_progress_poll(s->progress) != TSM_OK)
        return false;
    if (!arc_find(s->line, s->first, last, &arc))
        return false;
    s->last = last;
    s->arc = arc;
    return true;
}

static void stretch_fully(stretch *s)
{
    size_t end = s->line->segments, failed = end + 1;
    for (size_t span = 1; s->last < end && failed > end; span *= 2) {
        size_t last = s->first + span < end ? s->first + span : end;
        if (!stretch_to(s, last))
            failed = last;
    }
    while (s->last + 1 < failed) {
        size_t middle = s->last + (failed - s->last) / 2;
        if (!stretch_to(s, middle))
            failed = middle;
    }
    for (size_t last = failed + 1, most = failed + LOOK_AHEAD; last <= end && last <= most; last++)
        stretch_to(s, last);
}

tsm_status tsm_pca_search_greedy(tsm_pca_chain *chain, const tsm_pca_line *line,
                                 tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (stretch s = {.line = line, .progress = progress};
         s.last < line->segments && status == TSM_OK;) {
        s.first = s.last;
        stretch_fully(&s);
        tsm_progress_advance(progress, s.last - s.first);
        status = chain_push(chain, s.arc, s.last) ? tsm_progress_poll(progress) : TSM_ERROR_MEMORY;
    }
    return status;
}

/* ---- Optimal ---- */

/* The last arc of a shortest chain to a vertex. */
typedef struct {
    size_t first, arcs;
    tsm_pca_arc arc;
} arrival;

/* Only a pair that would shorten the chain is tried, which spares most of the paper's graph. */
static arrival arrival_find(const tsm_pca_line *line, const arrival *earlier, size_t last)
{
    arrival best = {.arcs = SIZE_MAX};
    for (size_t first = last; first-- > 0;) {
        tsm_pca_arc arc;
        if (earlier[first].arcs + 1 < best.arcs && arc_find(line, first, last, &arc))
            best = (arrival){first, earlier[first].arcs + 1, arc};
    }
    return best;
}

static bool chain_trace(tsm_pca_chain *chain, const arrival *arrivals, size_t last)
{
    size_t total = chain->arcs.count + arrivals[last].arcs;
    if (!TSM_RESERVE(chain->arcs, total) || !TSM_RESERVE(chain->reaches, total))
        return false;
    chain->arcs.count = chain->reaches.count = total;
    for (; last > 0; last = arrivals[last].first) {
        chain->arcs.at[--total] = arrivals[last].arc;
        chain->reaches.at[total] = (uint32_t)last;
    }
    return true;
}

tsm_status tsm_pca_search_optimal(tsm_pca_chain *chain, const tsm_pca_line *line,
                                  tsm_progress *progress)
{
    arrival *arrivals = tsm_alloc_zeroed(line->segments + 1, sizeof *arrivals);
    tsm_status status = arrivals ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t last = 1; last <= line->segments && status == TSM_OK; last++) {
        arrivals[last] = arrival_find(line, arrivals, last);
        tsm_progress_advance(progress, 1);
        status = tsm_progress_poll(progress);
    }
    if (status == TSM_OK && !chain_trace(chain, arrivals, line->segments))
        status = TSM_ERROR_MEMORY;
    free(arrivals);
    return status;
}

tsm_status tsm_pca_search_none(tsm_pca_chain *chain, const tsm_pca_line *line)
{
    for (size_t i = 1; i <= line->segments; i++) {
        if (!chain_push(chain, (tsm_pca_arc){.end = line->input[i]}, i))
            return TSM_ERROR_MEMORY;
    }
    return TSM_OK;
}

void tsm_pca_chain_free(tsm_pca_chain *chain)
{
    free(chain->arcs.at);
    free(chain->reaches.at);
    *chain = (tsm_pca_chain){0};
}

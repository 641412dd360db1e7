/* The part that a feature keeps. */
#include "sieve/steps.h"

/* A later rank beats an earlier one whatever their sizes. A large ring stays anyway, so its feature
 * needs nothing else kept. */
typedef enum { NO_PART, POINT, SMALL_CLOSED_LINE, OPEN_LINE, SMALL_POLYGON, LARGE_RING } rank;

typedef struct {
    rank rank;
    double size;
} claim;

static double length_of(const tsm_survey *s, uint32_t path)
{
    const tsm_point *p = tsm_survey_points(s, path);
    double length = 0;
    for (uint32_t i = 1; i < s->layer->paths.at[path].count; i++)
        length += tsm_globe_length(s->how->globe, p[i - 1], p[i]);
    return length;
}

static claim claim_of(const tsm_survey *s, uint32_t p)
{
    const tsm_path *path = &s->layer->paths.at[p];
    const tsm_path_facts *facts = &s->paths[p];
    if (path->count == 0 || tsm_survey_is_hole(s, p))
        return (claim){NO_PART, 0};
    if (path->kind == TSM_PATH_OPEN)
        return (claim){OPEN_LINE, length_of(s, p)};
    if (facts->is_small)
        return (claim){facts->shell == p ? SMALL_POLYGON : SMALL_CLOSED_LINE, facts->area};
    return path->kind == TSM_PATH_SPOT ? (claim){POINT, 0}
                                       : (claim){LARGE_RING, tsm_survey_lasting_area(s, p)};
}

/* Of sizes that differ only by rounding the first wins, whatever vertices the neighbours have
 * added. */
static bool is_larger(double size, double other)
{
    return size - other > 1e-7 * fabs(other);
}

bool tsm_sieve_keep_largest(const tsm_survey *s, tsm_fate *fates)
{
    for (size_t f = 0; f < s->layer->features.count; f++) {
        uint32_t first = s->layer->features.at[f].first_path, largest = first;
        claim best = {NO_PART, 0};
        for (uint32_t p = first; p < first + tsm_layer_paths_of(s->layer, f); p++) {
            claim own = claim_of(s, p);
            if (own.rank > best.rank || (own.rank == best.rank && is_larger(own.size, best.size))) {
                best = own;
                largest = p;
            }
            if (!tsm_survey_goes_on(s, p))
                return false;
        }
        if (best.rank != NO_PART)
            fates[largest].is_kept = true;
    }
    return true;
}

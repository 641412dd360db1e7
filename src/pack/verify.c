#include "pack/verify.h"

#include "pack/frechet.h"

/* The deviation is found to this share of the tolerance. */
#define DEVIATION_STEP 0x1p-8

static bool parts_agree(const tsm_pca_model *a, const tsm_pca_model *b)
{
    bool same = a->features.count == b->features.count && a->parts.count == b->parts.count;
    for (size_t i = 0; same && i < a->features.count; i++)
        same = a->features.at[i].end_part == b->features.at[i].end_part;
    for (size_t i = 0; same && i < a->parts.count; i++) {
        tsm_part p = a->parts.at[i], q = b->parts.at[i];
        same = p.type == q.type && p.dimensions == q.dimensions && p.count == q.count;
    }
    return same;
}

static bool paths_agree(const tsm_pca_model *a, const tsm_pca_model *b)
{
    bool same = a->paths.count == b->paths.count && a->uses.count == b->uses.count &&
                a->spots.count == b->spots.count && a->edges.count == b->edges.count;
    for (size_t i = 0; same && i < a->paths.count; i++)
        same = a->paths.at[i].count == b->paths.at[i].count &&
               a->paths.at[i].is_spot == b->paths.at[i].is_spot;
    for (size_t i = 0; same && i < a->uses.count; i++)
        same = a->uses.at[i].edge == b->uses.at[i].edge &&
               a->uses.at[i].reversed == b->uses.at[i].reversed;
    for (size_t i = 0; same && i < a->spots.count; i++)
        same = tsm_vertex_compare(&a->spots.at[i], &b->spots.at[i]) == 0;
    return same;
}

/* Whether the ends of the chords have the input's bits in the axes that are off the grid. */
static bool keeps_exact_axes(const tsm_pca_pair *pair, unsigned grid_axes)
{
    const tsm_vertex *given[] = {pair->input, &pair->input[pair->segments]};
    const tsm_vertex *made[] = {pair->chords, &pair->chords[pair->chord_count]};
    for (int end = 0; end < 2; end++) {
        for (int axis = 0; axis < TSM_AXES; axis++) {
            if (!tsm_axes_have(grid_axes, axis) &&
                tsm_bits_of(given[end]->at[axis]) != tsm_bits_of(made[end]->at[axis]))
                return false;
        }
    }
    return true;
}

/* Raises `deviation` until it bounds the pair's distance. False if the tolerance does not. */
static bool measure_pair(const tsm_pca_pair *pair, double tolerance, double *deviation)
{
    double margin = tolerance * TSM_PCA_MARGIN;
    if (!tsm_pca_frechet_within(pair, tolerance * (1 - TSM_PCA_MARGIN)))
        return false;
    while (*deviation < tolerance &&
           !(*deviation > margin && tsm_pca_frechet_within(pair, *deviation - margin)))
        *deviation = tsm_min(tolerance, *deviation + tolerance * DEVIATION_STEP);
    return true;
}

/* Whether each arc of the decoded edge is within the tolerance of its part of the input. */
static bool verify_edge(const tsm_pca_encoder *e, const tsm_pca_model *decoded, size_t number,
                        double *deviation)
{
    const tsm_pca_edge *edge = &decoded->edges.at[number];
    const tsm_pca_chain *chain = &e->chains[number];
    tsm_pca_grid grid = tsm_pca_grid_at(decoded->grid, edge->precision.level);
    tsm_pca_pair pair;
    pair.m_weight = tsm_pca_m_weight(grid, edge->precision);
    size_t first = 0;
    for (size_t i = 0; edge->arc_count == chain->end_vertices.count && i < edge->arc_count; i++) {
        pair.input = tsm_pca_network_input(&e->network, number) + first;
        pair.segments = chain->end_vertices.at[i] - first;
        pair.chord_count = tsm_pca_chords_make(grid, tsm_pca_arc_start(decoded, edge, i),
                                               &decoded->arcs.at[edge->first_arc + i], pair.chords);
        if (!keeps_exact_axes(&pair, edge->precision.axes) ||
            !(edge->precision.axes ? measure_pair(&pair, grid.tolerance, deviation)
                                   : pair.segments == 1))
            return false;
        first += pair.segments;
    }
    return first == tsm_pca_network_segments(&e->network, number);
}

tsm_status tsm_pca_verify(const tsm_pca_encoder *encoder, const tsm_pca_model *decoded,
                          double *deviation, tsm_error *error)
{
    if (!parts_agree(&encoder->model, decoded) || !paths_agree(&encoder->model, decoded))
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "the features do not read back as they were coded");
    *deviation = 0;
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK && i < decoded->edges.count; i++) {
        const double *start = tsm_pca_network_input(&encoder->network, i)->at;
        if (!verify_edge(encoder, decoded, i, deviation))
            return TSM_FAIL(error, TSM_ERROR_LIMIT,
                            "the edge from (%.15g %.15g) does not read back within the tolerance",
                            start[TSM_X], start[TSM_Y]);
        tsm_progress_advance(encoder->progress, 1);
        status = tsm_progress_poll(encoder->progress);
    }
    return status;
}

#include "pack/split.h"

#include "base/thread_pool.h"
#include "pack/syntax.h"

static const double SPLITS[] = {0.25, 0.35, 0.5, 0.65, 0.8, 0.9};

enum { SPLIT_COUNT = sizeof SPLITS / sizeof *SPLITS };

/* Of a large layer, pieces spread evenly through it are tried: about this many segments in all. */
enum { SAMPLE_SEGMENTS = 16384, PIECE_SEGMENTS = 1024 };

typedef struct {
    size_t edge, first, segments;
} piece;

typedef struct {
    const tsm_pca_encoder *encoder;
    TSM_ARRAY(piece) sample;
    size_t segments;
    uint64_t bits[SPLIT_COUNT];
} split_search;

/* The furthest point from a grid in n dimensions is sqrt(n) / 2 steps away. */
tsm_pca_grid tsm_pca_split_grid(const tsm_pca_model *model, double split)
{
    unsigned axes = 0;
    for (size_t i = 0; i < model->edges.count; i++)
        axes |= model->edges.at[i].precision.axes;
    tsm_pca_grid grid = model->grid;
    grid.step = 2 * split * grid.tolerance / sqrt(2 + !!(axes & TSM_HAS_Z) + !!(axes & TSM_HAS_M));
    return grid;
}

static bool draw_sample(split_search *c)
{
    const tsm_pca_encoder *e = c->encoder;
    size_t stride = e->network.vertices.count / SAMPLE_SEGMENTS + 1, seen = 0;
    for (size_t edge = 0; edge < e->model.edges.count; edge++) {
        size_t segments = tsm_pca_network_segments(&e->network, edge);
        if (!e->model.edges.at[edge].precision.axes)
            continue;
        for (size_t first = 0; first < segments; first += PIECE_SEGMENTS) {
            size_t left = segments - first;
            piece p = {edge, first, left < PIECE_SEGMENTS ? left : PIECE_SEGMENTS};
            if (seen++ % stride != 0)
                continue;
            if (!TSM_PUSH(c->sample, p))
                return false;
            c->segments += p.segments;
        }
    }
    return true;
}

/* Fits and codes a piece of an edge. The last arc's end is coded too, to stand for the cost of a
 * node. */
static tsm_status code_piece(const tsm_pca_encoder *e, piece p, tsm_pca_coder *coder)
{
    tsm_pca_line line = {.input = tsm_pca_network_input(&e->network, p.edge) + p.first,
                         .segments = p.segments,
                         .grid = coder->model->grid,
                         .precision = e->model.edges.at[p.edge].precision};
    line.ends[0] = tsm_pca_grid_round(line.grid, line.precision, line.input[0]);
    line.ends[1] = tsm_pca_grid_round(line.grid, line.precision, line.input[p.segments]);
    tsm_pca_chain chain = {0};
    tsm_status status = tsm_pca_search_greedy(&chain, &line, e->progress);
    for (size_t i = 0; status == TSM_OK && i < chain.arcs.count; i++)
        tsm_pca_code_arc(coder, line.precision, i ? chain.arcs.at[i - 1].end : line.ends[0], true,
                         &chain.arcs.at[i]);
    tsm_pca_chain_free(&chain);
    return status == TSM_OK ? coder->bits->status : status;
}

/* Counts the bits that the sample takes with one of the splits. */
static tsm_status try_split(void *context, size_t task, unsigned worker)
{
    (void)worker;
    split_search *c = context;
    const tsm_pca_model *model = &c->encoder->model;
    tsm_pca_model frame = {.grid = tsm_pca_split_grid(model, SPLITS[task]), .axes = model->axes};
    tsm_bits bits = {0};
    tsm_pca_coder coder = {.bits = &bits, .model = &frame};
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK && i < c->sample.count; i++)
        status = code_piece(c->encoder, c->sample.at[i], &coder);
    c->bits[task] = bits.position;
    free(bits.written.at);
    return status;
}

tsm_status tsm_pca_split_choose(const tsm_pca_encoder *encoder, double until, double *split)
{
    split_search c = {.encoder = encoder};
    tsm_status status = draw_sample(&c) ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        status = tsm_progress_stage(encoder->progress, until, c.segments * SPLIT_COUNT);
    if (status == TSM_OK)
        status = tsm_pool_run(encoder->threads, SPLIT_COUNT, try_split, &c, encoder->progress);
    size_t best = 0;
    for (size_t i = 1; i < SPLIT_COUNT; i++)
        best = c.bits[i] < c.bits[best] ? i : best;
    *split = SPLITS[best];
    free(c.sample.at);
    return status;
}

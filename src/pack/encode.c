#include "pack/encode.h"

#include "base/thread_pool.h"
#include "pack/precision.h"
#include "pack/split.h"
#include "pack/syntax.h"
#include "pack/verify.h"
#include "toposmooth_pack.h"

/* Where the run's progress stands after each step, as on a large layer. */
#define DONE_NETWORK 0.15
#define DONE_SPLIT 0.3
#define DONE_FIT 0.85

typedef struct {
    const tsm_pca_encoder *encoder;
    unsigned search;
    atomic_size_t oversize_edges;
} fitting;

static tsm_status fit_edge(void *context, size_t number, unsigned worker)
{
    (void)worker;
    fitting *f = context;
    const tsm_pca_encoder *e = f->encoder;
    const tsm_pca_edge *edge = &e->model.edges.at[number];
    const tsm_pca_line line = {
        tsm_pca_network_input(&e->network, number),
        tsm_pca_network_segments(&e->network, number),
        {e->model.nodes.at[edge->nodes[0]].at, e->model.nodes.at[edge->nodes[1]].at},
        e->model.grid,
        edge->precision};
    if (!edge->precision.axes)
        return tsm_pca_search_none(&e->chains[number], &line);
    if (f->search == TSM_PCA_OPTIMAL && line.segments < TSM_PACK_MOST_OPTIMAL)
        return tsm_pca_search_optimal(&e->chains[number], &line, e->progress);
    if (f->search == TSM_PCA_OPTIMAL)
        atomic_fetch_add(&f->oversize_edges, 1);
    return tsm_pca_search_greedy(&e->chains[number], &line, e->progress);
}

/* Sets the grid for this split, rounds the nodes to it, and finds every edge's arcs. */
static tsm_status fit_edges(tsm_pca_encoder *e, fitting *f, double split)
{
    tsm_pca_model *model = &e->model;
    model->grid = tsm_pca_split_grid(model, split);
    for (size_t i = 0; i < model->nodes.count; i++) {
        tsm_pca_node *node = &model->nodes.at[i];
        node->at = tsm_pca_grid_round(model->grid, node->precision, node->at);
    }
    e->chains = tsm_alloc_zeroed(model->edges.count, sizeof *e->chains);
    if (!e->chains)
        return TSM_ERROR_MEMORY;
    tsm_status status =
        tsm_progress_stage(e->progress, DONE_FIT, e->network.vertices.count - model->edges.count);
    return status == TSM_OK ? tsm_pool_run(e->threads, model->edges.count, fit_edge, f, e->progress)
                            : status;
}

static tsm_status write_model(tsm_pca_encoder *e, tsm_pca_outcome *outcome, tsm_error *error)
{
    tsm_pca_model *model = &e->model;
    for (size_t i = 0; i < model->edges.count; i++) {
        model->edges.at[i].arc_count = (uint32_t)e->chains[i].arcs.count;
        if (!TSM_APPEND(model->arcs, e->chains[i].arcs))
            return TSM_ERROR_MEMORY;
    }
    tsm_bits bits = {0};
    tsm_status status = tsm_pca_syntax_code(&bits, model);
    outcome->grid = model->grid;
    outcome->geometry = bits.written;
    if (status == TSM_ERROR_FORMAT)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "the layer cannot be coded: %s", bits.fault);
    return status;
}

/* Decodes what was written and verifies it. The figures come from there. */
static tsm_status read_back(const tsm_pca_encoder *e, tsm_pca_outcome *outcome, tsm_error *error)
{
    const tsm_pca_container container = {.grid = outcome->grid,
                                         .geometry = outcome->geometry.at,
                                         .geometry_size = outcome->geometry.count};
    tsm_pca_decoder decoder = {0};
    tsm_status status = tsm_progress_stage(e->progress, 1, e->model.edges.count);
    if (status == TSM_OK)
        status = tsm_pca_decoder_open(&decoder, &container, error);
    outcome->figures = decoder.figures;
    if (status == TSM_OK)
        status = tsm_pca_verify(e, &decoder.model, &outcome->figures.max_deviation, error);
    tsm_pca_decoder_free(&decoder);
    return status == TSM_OK ? tsm_progress_stage(e->progress, 1, 0) : status;
}

static void free_encoder(tsm_pca_encoder *e)
{
    for (size_t i = 0; e->chains && i < e->model.edges.count; i++)
        tsm_pca_chain_free(&e->chains[i]);
    free(e->chains);
    tsm_pca_model_free(&e->model);
    tsm_pca_network_free(&e->network);
}

tsm_status tsm_pca_encode(const tsm_layer *layer, const tsm_pca_options *options,
                          tsm_progress *progress, tsm_pca_outcome *outcome, tsm_error *error)
{
    tsm_pca_encoder e = {.model.grid = {options->tolerance, options->m_tolerance, 0},
                         .threads = options->threads ? options->threads : tsm_processors(),
                         .progress = progress};
    fitting f = {.encoder = &e, .search = options->search};
    double split = options->split;
    tsm_status status = tsm_progress_stage(progress, DONE_NETWORK, 1);
    if (status == TSM_OK)
        status = tsm_pca_network_build(&e.network, &e.model, layer, progress);
    if (status == TSM_OK)
        tsm_pca_choose_precisions(&e.network, &e.model);
    if (status == TSM_OK && split == 0)
        status = tsm_pca_split_choose(&e, DONE_SPLIT, &split);
    if (status == TSM_OK)
        status = fit_edges(&e, &f, split);
    if (status == TSM_OK)
        status = write_model(&e, outcome, error);
    if (status == TSM_OK)
        status = read_back(&e, outcome, error);
    free_encoder(&e);

    tsm_pca_figures *figures = &outcome->figures;
    figures->split = split;
    figures->oversize_edges = (double)atomic_load(&f.oversize_edges);
    figures->input_vertices = (double)layer->given_vertices;
    figures->bits_per_vertex =
        layer->given_vertices ? figures->geometry_bits / figures->input_vertices : 0;
    return status;
}

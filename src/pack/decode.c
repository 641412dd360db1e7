#include "pack/decode.h"

#include "pack/chords.h"
#include "pack/syntax.h"

/* ---- Opening ---- */

/* Adds the edge to the figures, and returns the number of its chords. */
static uint64_t count_edge(const tsm_pca_model *model, const tsm_pca_edge *edge, tsm_pca_figures *f)
{
    if (!edge->precision.axes) {
        f->exact_edges++;
        return edge->arc_count;
    }
    tsm_pca_grid grid = tsm_pca_grid_at(model->grid, edge->precision.level);
    uint64_t chords = 0;
    for (size_t i = 0; i < edge->arc_count; i++) {
        const tsm_pca_arc *arc = &model->arcs.at[edge->first_arc + i];
        chords += tsm_pca_chords_count(grid, tsm_pca_arc_start(model, edge, i), arc);
        f->straight_arcs += !arc->bulge[0] && !arc->bulge[1];
    }
    f->arcs += edge->arc_count;
    return chords;
}

/* The number of vertices that the path unpacks to; exact as far as WKB can count. */
static double path_vertices(const tsm_pca_decoder *d, const tsm_pca_path *path)
{
    if (path->is_spot)
        return path->count;
    double count = 1;
    for (uint32_t i = 0; i < path->count; i++)
        count += (double)d->chord_counts[d->model.uses.at[path->first + i].edge];
    return count;
}

static tsm_status count_figures(tsm_pca_decoder *d, tsm_error *error)
{
    const tsm_pca_model *model = &d->model;
    d->chord_counts = tsm_alloc_zeroed(model->edges.count, sizeof *d->chord_counts);
    if (!d->chord_counts)
        return TSM_ERROR_MEMORY;
    for (size_t i = 0; i < model->edges.count; i++)
        d->chord_counts[i] = count_edge(model, &model->edges.at[i], &d->figures);
    for (size_t i = 0; i < model->paths.count; i++)
        d->figures.output_vertices += path_vertices(d, &model->paths.at[i]);
    if (d->figures.output_vertices > UINT32_MAX)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "the file unpacks to more than %u vertices",
                        UINT32_MAX);
    return TSM_OK;
}

tsm_status tsm_pca_decoder_open(tsm_pca_decoder *decoder, const tsm_pca_container *container,
                                tsm_error *error)
{
    tsm_bits bits = tsm_bits_reader(container->geometry, container->geometry_size);
    decoder->model.grid = container->grid;
    if (tsm_pca_syntax_code(&bits, &decoder->model) == TSM_ERROR_FORMAT)
        tsm_error_set(error, "the file's geometry is damaged: %s", bits.fault);
    if (bits.status != TSM_OK)
        return bits.status;
    decoder->figures = (tsm_pca_figures){.features = (double)decoder->model.features.count,
                                         .edges = (double)decoder->model.edges.count,
                                         .tolerance = container->grid.tolerance,
                                         .m_tolerance = container->grid.m_tolerance,
                                         .grid_step = container->grid.step,
                                         .geometry_bits = (double)bits.source_bits,
                                         .oversize_edges = NAN,
                                         .input_vertices = NAN,
                                         .split = NAN,
                                         .max_deviation = NAN,
                                         .bits_per_vertex = NAN};
    return count_figures(decoder, error);
}

void tsm_pca_decoder_free(tsm_pca_decoder *decoder)
{
    tsm_pca_model_free(&decoder->model);
    free(decoder->chord_counts);
    free(decoder->wkb.bytes.at);
    *decoder = (tsm_pca_decoder){0};
}

/* ---- Features ---- */

static void write_vertex(tsm_pca_decoder *d, const tsm_vertex *v, unsigned dimensions)
{
    tsm_point point = {v->at[TSM_X], v->at[TSM_Y]};
    tsm_zm zm = {v->at[TSM_Z], v->at[TSM_M]};
    tsm_wkb_put_vertices(&d->wkb, &point, &zm, 1, dimensions);
}

/* Writes an edge but for its first vertex. Arcs are always made in the edge's own direction, so
 * that every path along it gets the same bits. */
static void write_use(tsm_pca_decoder *d, tsm_pca_use use, unsigned dimensions)
{
    const tsm_pca_edge *edge = &d->model.edges.at[use.edge];
    tsm_pca_grid grid = tsm_pca_grid_at(d->model.grid, edge->precision.level);
    tsm_vertex chords[TSM_PCA_MOST_CHORDS + 1];
    for (size_t step = 0; step < edge->arc_count && !d->wkb.failed; step++) {
        size_t arc = use.reversed ? edge->arc_count - 1 - step : step;
        size_t count = tsm_pca_chords_make(grid, tsm_pca_arc_start(&d->model, edge, arc),
                                           &d->model.arcs.at[edge->first_arc + arc], chords);
        for (size_t i = 1; i <= count; i++)
            write_vertex(d, &chords[use.reversed ? count - i : i], dimensions);
    }
}

static void write_path(tsm_pca_decoder *d, const tsm_pca_path *path, tsm_part part)
{
    static const tsm_vertex empty_point = {{NAN, NAN, NAN, NAN}};
    const tsm_pca_model *model = &d->model;
    if (part.type != TSM_WKB_POINT)
        tsm_wkb_put_count(&d->wkb, (size_t)path_vertices(d, path));
    else if (path->count == 0)
        write_vertex(d, &empty_point, part.dimensions);
    for (size_t i = path->first; i < (size_t)path->first + path->count; i++) {
        if (path->is_spot) {
            write_vertex(d, &model->spots.at[i], part.dimensions);
            continue;
        }
        tsm_pca_use use = model->uses.at[i];
        if (i == path->first)
            write_vertex(d, &model->nodes.at[model->edges.at[use.edge].nodes[use.reversed]].at,
                         part.dimensions);
        write_use(d, use, part.dimensions);
    }
}

void tsm_pca_decoder_write(tsm_pca_decoder *decoder, size_t feature)
{
    const tsm_pca_model *model = &decoder->model;
    tsm_parts_walk walk = tsm_parts_of_feature(model->parts.at, model->features.at[feature]);
    tsm_wkb_restart(&decoder->wkb);
    while (tsm_parts_next(&walk)) {
        tsm_part part = walk.part;
        tsm_wkb_put_header(&decoder->wkb, part.type, part.dimensions);
        if (part.type >= TSM_WKB_POLYGON)
            tsm_wkb_put_count(&decoder->wkb, part.count);
        while (tsm_parts_next_own_path(&walk))
            write_path(decoder, &model->paths.at[walk.path], part);
    }
}

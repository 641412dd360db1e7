/* The nodes and edges. */
#include "pack/syntax.h"

#include "pack/chords.h"
#include "pack/syntax_features.h"

/* ---- Vertices ---- */

/* Codes the axes that are on the grid, as steps from the grid point nearest to the vertex before. x
 * and y share a context. */
static void code_rounded(tsm_pca_coder *c, tsm_bits_context *contexts, tsm_pca_precision precision,
                         tsm_vertex before, tsm_vertex *vertex)
{
    tsm_pca_grid grid = tsm_pca_grid_at(c->model->grid, precision.level);
    for (int axis = 0; axis < TSM_AXES; axis++) {
        if (!tsm_axes_have(precision.axes, axis))
            continue;
        double step = tsm_pca_grid_step(grid, axis);
        int64_t base = tsm_pca_grid_number(before.at[axis], step);
        int64_t steps = tsm_pca_grid_number(vertex->at[axis], step) - base;
        steps = tsm_bits_signed(c->bits, &contexts[axis == TSM_Y ? TSM_X : axis], steps);
        double number = (double)(base + steps);
        tsm_bits_require(c->bits, fabs(number) < TSM_PCA_GRID_RANGE, "a vertex is off the grid");
        vertex->at[axis] = number * step;
    }
}

/* Most nodes and edges have the precision of the one before, which is `last`. */
static tsm_pca_precision code_precision(tsm_pca_coder *c, tsm_pca_precision *last,
                                        tsm_pca_precision precision)
{
    if (tsm_bits_raw(c->bits, 1, precision.axes == last->axes && precision.level == last->level))
        return *last;
    tsm_bits_context none = {0};
    unsigned axes = (unsigned)tsm_bits_raw(c->bits, 3, precision.axes);
    uint64_t level = tsm_bits_number(c->bits, &none, precision.level);
    bool is_sound = level <= TSM_PCA_MOST_LEVEL && !(axes & ~c->model->axes) &&
                    (!axes || axes & TSM_HAS_PLAN) &&
                    (!(axes & TSM_HAS_M) || c->model->grid.m_tolerance > 0);
    if (tsm_bits_require(c->bits, is_sound, "it names a grid that it cannot have"))
        *last = (tsm_pca_precision){(uint8_t)level, (uint8_t)axes};
    return *last;
}

static tsm_pca_precision initial_precision(const tsm_pca_model *model)
{
    return (tsm_pca_precision){0, (uint8_t)(model->axes & ~TSM_HAS_M)};
}

static void code_nodes(tsm_pca_coder *c)
{
    tsm_pca_model *model = c->model;
    tsm_pca_precision last = initial_precision(model);
    tsm_vertex before = {{0}};
    uint32_t count = tsm_pca_code_count(c, &c->contexts.totals, model->nodes.count);
    for (size_t i = 0; i < count && TSM_PCA_ITEM(c, model->nodes, i); i++) {
        tsm_pca_node *node = &model->nodes.at[i];
        node->precision = code_precision(c, &last, node->precision);
        code_rounded(c, c->contexts.node, node->precision, before, &node->at);
        tsm_pca_code_exact(c, model->axes & ~node->precision.axes, &node->at);
        before = node->at;
    }
}

/* ---- Edges ---- */

void tsm_pca_code_arc(tsm_pca_coder *c, tsm_pca_precision precision, tsm_vertex from, bool has_end,
                      tsm_pca_arc *arc)
{
    if (!precision.axes) {
        tsm_pca_code_exact(c, has_end ? c->model->axes : 0, &arc->end);
        return;
    }
    if (has_end) {
        for (int axis = 0; axis < TSM_AXES; axis++) {
            if (!tsm_axes_have(precision.axes, axis))
                arc->end.at[axis] = from.at[axis];
        }
        code_rounded(c, c->contexts.knot, precision, from, &arc->end);
    }
    if (!tsm_bits_raw(c->bits, 1, arc->bulge[0] || arc->bulge[1]))
        return;
    for (int i = 0; i < (precision.axes & TSM_HAS_Z ? 2 : 1); i++)
        arc->bulge[i] = tsm_bits_signed(c->bits, &c->contexts.bulge[i], arc->bulge[i]);
}

/* Whether the ends of an edge on the grid lie in its range, and agree in the axes that are
 * constant. */
static bool edge_suits_nodes(const tsm_pca_model *model, const tsm_pca_edge *edge)
{
    tsm_pca_grid grid = tsm_pca_grid_at(model->grid, edge->precision.level);
    const double *a = model->nodes.at[edge->nodes[0]].at.at;
    const double *b = model->nodes.at[edge->nodes[1]].at.at;
    for (int axis = 0; edge->precision.axes && axis < TSM_AXES; axis++) {
        double range = TSM_PCA_GRID_RANGE * tsm_pca_grid_step(grid, axis);
        if (tsm_axes_have(edge->precision.axes, axis)
                ? !(fabs(a[axis]) < range && fabs(b[axis]) < range)
                : tsm_bits_of(a[axis]) != tsm_bits_of(b[axis]))
            return false;
    }
    return true;
}

static void code_arcs(tsm_pca_coder *c, const tsm_pca_edge *edge)
{
    tsm_pca_model *model = c->model;
    tsm_pca_grid grid = tsm_pca_grid_at(model->grid, edge->precision.level);
    size_t first = edge->first_arc, end = first + edge->arc_count;
    for (size_t i = first; i < end && TSM_PCA_ITEM(c, model->arcs, i); i++) {
        tsm_pca_arc *arc = &model->arcs.at[i];
        tsm_vertex from = tsm_pca_arc_start(model, edge, i - first);
        if (i + 1 == end)
            arc->end = model->nodes.at[edge->nodes[1]].at;
        tsm_pca_code_arc(c, edge->precision, from, i + 1 < end, arc);
        tsm_bits_require(c->bits, tsm_pca_chords_count(grid, from, arc) > 0,
                         "an arc is too high for its chord");
    }
}

static void code_edges(tsm_pca_coder *c)
{
    tsm_pca_model *model = c->model;
    tsm_pca_precision last = initial_precision(model);
    uint32_t count = tsm_pca_code_count(c, &c->contexts.totals, model->edges.count);
    uint32_t named = 0, first_arc = 0;
    for (size_t i = 0; i < count && TSM_PCA_ITEM(c, model->edges, i); i++) {
        tsm_pca_edge *edge = &model->edges.at[i];
        for (int end = 0; end < 2; end++)
            edge->nodes[end] = tsm_pca_code_reference(c, &c->contexts.node_back, &named,
                                                      model->nodes.count, edge->nodes[end]);
        edge->precision = code_precision(c, &last, edge->precision);
        edge->first_arc = first_arc;
        edge->arc_count = 1 + tsm_pca_code_count(c, &c->contexts.arcs, edge->arc_count - 1);
        first_arc += edge->arc_count;
        if (c->bits->status == TSM_OK &&
            tsm_bits_require(c->bits, edge_suits_nodes(model, edge), "an edge misses its nodes"))
            code_arcs(c, edge);
    }
}

tsm_status tsm_pca_syntax_code(tsm_bits *bits, tsm_pca_model *model)
{
    tsm_pca_coder c = {.bits = bits, .model = model};
    model->axes = TSM_HAS_PLAN | (unsigned)tsm_bits_raw(bits, 2, model->axes);
    code_nodes(&c);
    code_edges(&c);
    tsm_pca_code_features(&c);
    tsm_bits_require(bits, !bits->is_reading || bits->source_bits - bits->position < 8,
                     "more follows its last feature");
    return bits->status;
}

/* The nodes and edges. */
#include "pack/syntax.h"

#include "pack/chords.h"

uint32_t tsm_pca_code_count(tsm_pca_coder *c, tsm_bits_habit *habit, size_t count)
{
    uint64_t coded = tsm_bits_number(c->bits, habit, count);
    return tsm_bits_require(c->bits, coded < UINT32_MAX, "a list is too long") ? (uint32_t)coded
                                                                               : 0;
}

uint32_t tsm_pca_code_reference(tsm_pca_coder *c, tsm_bits_habit *habit, uint32_t *named,
                                size_t total, uint32_t item)
{
    const char *fault = "it refers to a node or edge that it does not have";
    if (tsm_bits_raw(c->bits, 1, item == *named))
        return tsm_bits_require(c->bits, *named < total, fault) ? (*named)++ : 0;
    uint32_t back = tsm_pca_code_count(c, habit, *named - 1 - item);
    return tsm_bits_require(c->bits, back < *named, fault) ? *named - 1 - back : 0;
}

/* ---- Vertices ---- */

void tsm_pca_code_exact(tsm_pca_coder *c, unsigned axes, tsm_vertex *vertex)
{
    for (int axis = 0; axis < TSM_AXES; axis++) {
        if (!tsm_axes_have(axes, axis))
            continue;
        double *last = &c->last_exact[axis];
        uint64_t word = tsm_bits_of(vertex->at[axis]);
        if (!tsm_bits_raw(c->bits, 1, word == tsm_bits_of(*last))) {
            word = tsm_bits_raw(c->bits, 64, word);
            memcpy(last, &word, sizeof word);
        }
        vertex->at[axis] = *last;
        tsm_bits_require(c->bits, axis == TSM_M || isfinite(*last), "a coordinate is not finite");
    }
}

/* Steps from the grid point nearest to the vertex before. x and y share a habit. */
static void code_rounded(tsm_pca_coder *c, tsm_bits_habit *habits, tsm_pca_grade grade,
                         tsm_vertex before, tsm_vertex *vertex)
{
    tsm_pca_grid grid = tsm_pca_grid_at(c->model->grid, grade.level);
    for (int axis = 0; axis < TSM_AXES; axis++) {
        if (!tsm_axes_have(grade.axes, axis))
            continue;
        double step = tsm_pca_grid_step(grid, axis);
        int64_t base = tsm_pca_grid_number(before.at[axis], step);
        int64_t steps = tsm_pca_grid_number(vertex->at[axis], step) - base;
        steps = tsm_bits_signed(c->bits, &habits[axis == TSM_Y ? TSM_X : axis], steps);
        double number = (double)(base + steps);
        tsm_bits_require(c->bits, fabs(number) < TSM_PCA_GRID_RANGE, "a vertex is off the grid");
        vertex->at[axis] = number * step;
    }
}

/* Most nodes and edges have the grade of the one before, which is `last`. */
static tsm_pca_grade code_grade(tsm_pca_coder *c, tsm_pca_grade *last, tsm_pca_grade grade)
{
    if (tsm_bits_raw(c->bits, 1, grade.axes == last->axes && grade.level == last->level))
        return *last;
    tsm_bits_habit none = {0};
    unsigned axes = (unsigned)tsm_bits_raw(c->bits, 3, grade.axes);
    uint64_t level = tsm_bits_number(c->bits, &none, grade.level);
    bool is_sound = level <= TSM_PCA_MOST_LEVEL && !(axes & ~c->model->axes) &&
                    (!axes || axes & TSM_HAS_PLAN) &&
                    (!(axes & TSM_HAS_M) || c->model->grid.m_tolerance > 0);
    if (tsm_bits_require(c->bits, is_sound, "it names a grid that it cannot have"))
        *last = (tsm_pca_grade){(uint8_t)level, (uint8_t)axes};
    return *last;
}

static tsm_pca_grade grade_at_first(const tsm_pca_model *model)
{
    return (tsm_pca_grade){0, (uint8_t)(model->axes & ~TSM_HAS_M)};
}

static void code_nodes(tsm_pca_coder *c)
{
    tsm_pca_model *model = c->model;
    tsm_pca_grade last = grade_at_first(model);
    tsm_vertex before = {{0}};
    uint32_t count = tsm_pca_code_count(c, &c->habits.totals, model->nodes.count);
    for (size_t i = 0; i < count && TSM_PCA_ITEM(c, model->nodes, i); i++) {
        tsm_pca_node *node = &model->nodes.at[i];
        node->grade = code_grade(c, &last, node->grade);
        code_rounded(c, c->habits.node, node->grade, before, &node->at);
        tsm_pca_code_exact(c, model->axes & ~node->grade.axes, &node->at);
        before = node->at;
    }
}

/* ---- Edges ---- */

void tsm_pca_code_arc(tsm_pca_coder *c, tsm_pca_grade grade, tsm_vertex from, bool has_end,
                      tsm_pca_arc *arc)
{
    if (!grade.axes) {
        tsm_pca_code_exact(c, has_end ? c->model->axes : 0, &arc->end);
        return;
    }
    if (has_end) {
        for (int axis = 0; axis < TSM_AXES; axis++) {
            if (!tsm_axes_have(grade.axes, axis))
                arc->end.at[axis] = from.at[axis];
        }
        code_rounded(c, c->habits.knot, grade, from, &arc->end);
    }
    if (!tsm_bits_raw(c->bits, 1, arc->bulge[0] || arc->bulge[1]))
        return;
    for (int i = 0; i < (grade.axes & TSM_HAS_Z ? 2 : 1); i++)
        arc->bulge[i] = tsm_bits_signed(c->bits, &c->habits.bulge[i], arc->bulge[i]);
}

/* The ends of an edge on the grid lie in its range, and agree in the axes that are constant. */
static bool edge_suits_nodes(const tsm_pca_model *model, const tsm_pca_edge *edge)
{
    tsm_pca_grid grid = tsm_pca_grid_at(model->grid, edge->grade.level);
    const double *a = model->nodes.at[edge->nodes[0]].at.at;
    const double *b = model->nodes.at[edge->nodes[1]].at.at;
    for (int axis = 0; edge->grade.axes && axis < TSM_AXES; axis++) {
        double range = TSM_PCA_GRID_RANGE * tsm_pca_grid_step(grid, axis);
        if (tsm_axes_have(edge->grade.axes, axis)
                ? !(fabs(a[axis]) < range && fabs(b[axis]) < range)
                : tsm_bits_of(a[axis]) != tsm_bits_of(b[axis]))
            return false;
    }
    return true;
}

static void code_arcs(tsm_pca_coder *c, const tsm_pca_edge *edge)
{
    tsm_pca_model *model = c->model;
    tsm_pca_grid grid = tsm_pca_grid_at(model->grid, edge->grade.level);
    size_t first = edge->first_arc, end = first + edge->arc_count;
    for (size_t i = first; i < end && TSM_PCA_ITEM(c, model->arcs, i); i++) {
        tsm_pca_arc *arc = &model->arcs.at[i];
        tsm_vertex from = tsm_pca_arc_start(model, edge, i - first);
        if (i + 1 == end)
            arc->end = model->nodes.at[edge->nodes[1]].at;
        tsm_pca_code_arc(c, edge->grade, from, i + 1 < end, arc);
        tsm_bits_require(c->bits, tsm_pca_chords_count(grid, from, arc) > 0,
                         "an arc is too high for its chord");
    }
}

static void code_edges(tsm_pca_coder *c)
{
    tsm_pca_model *model = c->model;
    tsm_pca_grade last = grade_at_first(model);
    uint32_t count = tsm_pca_code_count(c, &c->habits.totals, model->edges.count);
    uint32_t named = 0, first_arc = 0;
    for (size_t i = 0; i < count && TSM_PCA_ITEM(c, model->edges, i); i++) {
        tsm_pca_edge *edge = &model->edges.at[i];
        for (int end = 0; end < 2; end++)
            edge->nodes[end] = tsm_pca_code_reference(c, &c->habits.node_back, &named,
                                                      model->nodes.count, edge->nodes[end]);
        edge->grade = code_grade(c, &last, edge->grade);
        edge->first_arc = first_arc;
        edge->arc_count = 1 + tsm_pca_code_count(c, &c->habits.arcs, edge->arc_count - 1);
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

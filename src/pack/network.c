/* The graph's junction finder and edge cutter look only at which points are equal. So they can work
 * in space, on a proxy of the layer in which each vertex is the point (number of its place, 0). */
#include "pack/network.h"

#include "graph/steps.h"

#define NONE UINT32_MAX

/* A vertex of the layer; once sorted and merged, a place. */
typedef struct {
    tsm_vertex at;
    uint32_t vertex;
    uint32_t node;
} place;

typedef struct {
    const tsm_layer *layer;
    tsm_pca_network *network;
    tsm_pca_model *model;
    place *places;
    uint32_t *place_of; /* for each vertex of the layer */
    bool *pinned;       /* for each place, whether it must stay exact */
    tsm_layer proxy;
    tsm_graph graph;
    uint32_t *edge_of; /* the model's number for each edge of the graph */
} builder;

/* ---- Places ---- */

static int compare_places(const void *a, const void *b)
{
    return tsm_vertex_compare(&((const place *)a)->at, &((const place *)b)->at);
}

/* Numbers the distinct places in space, and gives each vertex its place. */
static bool find_places(builder *b)
{
    const tsm_vertices *v = &b->layer->vertices;
    size_t count = v->points.count, distinct = 0;
    b->places = tsm_alloc(count, sizeof *b->places);
    b->place_of = tsm_alloc(count, sizeof *b->place_of);
    b->pinned = tsm_alloc_zeroed(count, sizeof *b->pinned);
    if (!b->places || !b->place_of || !b->pinned)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        tsm_zm zm = v->zm.count ? v->zm.at[i] : (tsm_zm){0, 0};
        tsm_vertex at = {{v->points.at[i].x, v->points.at[i].y, zm.z == 0 ? 0 : zm.z,
                          zm.m == 0 ? 0 : zm.m}}; /* -0 and 0 are one place */
        b->places[i] = (place){at, i, NONE};
    }
    tsm_sort_short(b->places, count, sizeof *b->places, compare_places);
    for (size_t i = 0; i < count; i++) {
        if (distinct == 0 || compare_places(&b->places[distinct - 1], &b->places[i]) != 0)
            b->places[distinct++] = b->places[i];
        b->place_of[b->places[i].vertex] = (uint32_t)distinct - 1;
    }
    return true;
}

/* ---- The proxy ---- */

/* Appends a place to the proxy's path, unless it repeats the last. */
static bool add_proxy_vertex(builder *b, const tsm_path *path, uint32_t place_number)
{
    tsm_points *points = &b->proxy.vertices.points;
    tsm_point point = {place_number, 0};
    return (points->count > path->first && tsm_same(points->at[points->count - 1], point)) ||
           TSM_PUSH(*points, point);
}

/* A ring that closes in plan but not in Z or M ends at two nodes, which must not round apart. */
static bool close_proxy_ring(builder *b, const tsm_path *given, const tsm_path *path)
{
    uint32_t first = given->first, last = first + given->count - 1;
    const tsm_point *points = b->layer->vertices.points.at;
    if (!tsm_same(points[first], points[last]))
        return add_proxy_vertex(b, path, b->place_of[first]);
    if (b->place_of[first] != b->place_of[last])
        b->pinned[b->place_of[first]] = b->pinned[b->place_of[last]] = true;
    return true;
}

/* A closed path is called open, which makes its start a junction and so keeps it. */
static bool add_proxy_path(builder *b, bool is_ring)
{
    const tsm_path *given = &b->layer->paths.at[b->proxy.paths.count];
    tsm_path path = {.first = (uint32_t)b->proxy.vertices.points.count};
    for (uint32_t i = 0; i < given->count; i++) {
        if (!add_proxy_vertex(b, &path, b->place_of[given->first + i]))
            return false;
    }
    if (is_ring && given->count && !close_proxy_ring(b, given, &path))
        return false;
    path.count = (uint32_t)b->proxy.vertices.points.count - path.first;
    path.kind = path.count > 1 ? TSM_PATH_OPEN : TSM_PATH_SPOT;
    if (path.count == 1)
        b->pinned[b->place_of[given->first]] = true;
    return TSM_PUSH(b->proxy.paths, path);
}

static bool make_proxy(builder *b)
{
    b->model->axes = TSM_HAS_PLAN;
    tsm_parts_walk walk = tsm_parts_all(b->layer->parts.at, b->layer->parts.count);
    while (tsm_parts_next(&walk)) {
        b->model->axes |= walk.part.dimensions;
        while (tsm_parts_next_own_path(&walk))
            if (!add_proxy_path(b, walk.part.type == TSM_WKB_POLYGON))
                return false;
    }
    return true;
}

/* Cuts the proxy into edges at its junctions. */
static tsm_status cut_proxy(builder *b, tsm_progress *progress)
{
    uint8_t *marks = tsm_alloc(b->proxy.vertices.points.count, sizeof *marks);
    tsm_status status =
        marks ? tsm_junctions_mark(&b->proxy, marks, 1, progress) : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        status = tsm_edges_cut(&b->graph, &b->proxy, marks, 1, progress);
    free(marks);
    return status;
}

/* ---- The model ---- */

/* Finds the model's node at a point of the proxy, and adds it if this is its first use. */
static bool number_node(builder *b, tsm_point proxy, uint32_t *node)
{
    size_t number = (size_t)proxy.x;
    place *p = &b->places[number];
    if (p->node == NONE) {
        tsm_pca_node fresh = {p->at, {0, b->pinned[number] ? 0 : TSM_HAS_ALL}};
        p->node = (uint32_t)b->model->nodes.count;
        if (!TSM_PUSH(b->model->nodes, fresh))
            return false;
    }
    *node = p->node;
    return true;
}

static bool add_edge(builder *b, size_t graph_edge)
{
    const tsm_point *points = tsm_graph_points(&b->graph, graph_edge);
    uint32_t segments = tsm_graph_segments(&b->graph, graph_edge);
    tsm_pca_network *n = b->network;
    tsm_pca_edge edge = {0};
    for (uint32_t i = 0; i <= segments; i++) {
        if (!TSM_PUSH(n->vertices, b->places[(size_t)points[i].x].at))
            return false;
    }
    b->edge_of[graph_edge] = (uint32_t)b->model->edges.count;
    return number_node(b, points[0], &edge.nodes[0]) &&
           number_node(b, points[segments], &edge.nodes[1]) && TSM_PUSH(b->model->edges, edge) &&
           TSM_PUSH(n->starts, (uint32_t)n->vertices.count);
}

static bool add_spot(builder *b, const tsm_path *given)
{
    tsm_pca_path path = {(uint32_t)b->model->spots.count, given->count, true};
    for (uint32_t i = 0; i < given->count; i++) {
        if (!TSM_PUSH(b->model->spots, b->places[b->place_of[given->first]].at))
            return false;
    }
    return TSM_PUSH(b->model->paths, path);
}

static bool add_path(builder *b, size_t number)
{
    if (b->proxy.paths.at[number].kind == TSM_PATH_SPOT)
        return add_spot(b, &b->layer->paths.at[number]);
    uint32_t first = b->graph.first_use[number], end = b->graph.first_use[number + 1];
    tsm_pca_path path = {(uint32_t)b->model->uses.count, end - first, false};
    for (uint32_t i = first; i < end; i++) {
        tsm_use use = b->graph.uses[i];
        if (b->edge_of[use.edge] == NONE && !add_edge(b, use.edge))
            return false;
        if (!TSM_PUSH(b->model->uses, ((tsm_pca_use){b->edge_of[use.edge], use.reversed})))
            return false;
    }
    return TSM_PUSH(b->model->paths, path);
}

static bool fill_model(builder *b)
{
    b->edge_of = tsm_alloc(b->graph.edge_count, sizeof *b->edge_of);
    bool ok = b->edge_of && TSM_PUSH(b->network->starts, 0) &&
              TSM_APPEND(b->model->features, b->layer->features) &&
              TSM_APPEND(b->model->parts, b->layer->parts);
    if (ok)
        memset(b->edge_of, 0xFF, b->graph.edge_count * sizeof *b->edge_of);
    for (size_t i = 0; ok && i < b->proxy.paths.count; i++)
        ok = add_path(b, i);
    return ok;
}

tsm_status tsm_pca_network_build(tsm_pca_network *network, tsm_pca_model *model,
                                 const tsm_layer *layer, tsm_progress *progress)
{
    builder b = {.layer = layer, .network = network, .model = model};
    tsm_status status =
        find_places(&b) && make_proxy(&b) ? cut_proxy(&b, progress) : TSM_ERROR_MEMORY;
    if (status == TSM_OK && !fill_model(&b))
        status = TSM_ERROR_MEMORY;
    free(b.places);
    free(b.place_of);
    free(b.pinned);
    free(b.edge_of);
    tsm_layer_free(&b.proxy);
    tsm_graph_free(&b.graph);
    return status;
}

void tsm_pca_network_free(tsm_pca_network *network)
{
    free(network->vertices.at);
    free(network->starts.at);
    *network = (tsm_pca_network){0};
}

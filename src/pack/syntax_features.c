#include "pack/syntax_features.h"

typedef struct {
    tsm_pca_coder *coder;
    tsm_pca_model *model;
    size_t part, path, use, spot; /* the next of each */
    uint32_t edges_named;
    unsigned last_kind[TSM_MOST_NESTING + 1]; /* at each depth */
} walk;

static void code_spots(walk *w, tsm_pca_path *path)
{
    path->first = (uint32_t)w->spot;
    for (uint32_t i = 0; i < path->count && TSM_PCA_ITEM(w->coder, w->model->spots, w->spot); i++)
        tsm_pca_code_exact(w->coder, w->model->axes, &w->model->spots.at[w->spot++]);
}

static void code_uses(walk *w, tsm_pca_path *path)
{
    tsm_pca_coder *c = w->coder;
    uint32_t node = 0;
    path->first = (uint32_t)w->use;
    for (uint32_t i = 0; i < path->count && TSM_PCA_ITEM(c, w->model->uses, w->use); i++) {
        tsm_pca_use *use = &w->model->uses.at[w->use++];
        use->edge = tsm_pca_code_reference(c, &c->contexts.edge_back, &w->edges_named,
                                           w->model->edges.count, use->edge);
        use->reversed = tsm_bits_raw(c->bits, 1, use->reversed);
        if (c->bits->status != TSM_OK)
            return;
        const uint32_t *nodes = w->model->edges.at[use->edge].nodes;
        tsm_bits_require(c->bits, i == 0 || nodes[use->reversed] == node, "a path has a gap");
        node = nodes[!use->reversed];
    }
}

static void code_path(walk *w, bool is_point)
{
    tsm_pca_coder *c = w->coder;
    if (!TSM_PCA_ITEM(c, w->model->paths, w->path))
        return;
    tsm_pca_path *path = &w->model->paths.at[w->path++];
    path->is_spot = is_point || tsm_bits_raw(c->bits, 1, path->is_spot);
    if (path->is_spot) {
        path->count = is_point ? (uint32_t)tsm_bits_raw(c->bits, 1, path->count)
                               : tsm_pca_code_count(c, &c->contexts.spots, path->count);
        code_spots(w, path);
    } else {
        path->count = 1 + tsm_pca_code_count(c, &c->contexts.uses, path->count - 1);
        code_uses(w, path);
    }
}

/* Codes a part's type, dimensions and count. A type that repeats at its depth takes one bit. */
static tsm_part code_header(walk *w, tsm_part part, unsigned parent, int depth)
{
    tsm_pca_coder *c = w->coder;
    unsigned kind = part.type * 4U + part.dimensions, *last = &w->last_kind[depth];
    if (!tsm_bits_raw(c->bits, 1, kind == *last))
        *last = (unsigned)tsm_bits_raw(c->bits, 5, kind);
    part.type = (uint8_t)(*last / 4);
    part.dimensions = (uint8_t)(*last % 4);
    bool is_sound = part.type >= TSM_WKB_POINT && !(part.dimensions & ~w->model->axes) &&
                    (parent == TSM_WKB_COLLECTION || part.type + 3U == parent);
    tsm_bits_require(c->bits, is_sound, "a geometry has a type that it cannot have");
    part.count = part.type <= TSM_WKB_LINESTRING
                     ? 1
                     : tsm_pca_code_count(c, &c->contexts.members, part.count);
    return part;
}

static void code_geometry(walk *w, unsigned parent, int depth)
{
    tsm_pca_coder *c = w->coder;
    if (!tsm_bits_require(c->bits, depth <= TSM_MOST_NESTING,
                          "collections are nested too deeply") ||
        !TSM_PCA_ITEM(c, w->model->parts, w->part))
        return;
    tsm_part part = code_header(w, w->model->parts.at[w->part], parent, depth);
    w->model->parts.at[w->part++] = part;
    for (uint32_t i = 0; i < part.count && c->bits->status == TSM_OK; i++) {
        if (part.type >= TSM_WKB_MULTIPOINT)
            code_geometry(w, part.type, depth + 1);
        else
            code_path(w, part.type == TSM_WKB_POINT);
    }
}

void tsm_pca_code_features(tsm_pca_coder *c)
{
    walk w = {.coder = c, .model = c->model};
    uint32_t count = tsm_pca_code_count(c, &c->contexts.totals, w.model->features.count);
    for (size_t i = 0; i < count && TSM_PCA_ITEM(c, w.model->features, i); i++) {
        tsm_feature *feature = &w.model->features.at[i];
        bool has_geometry = tsm_bits_raw(c->bits, 1, feature->end_part > feature->first_part);
        feature->first_part = (uint32_t)w.part;
        feature->first_path = (uint32_t)w.path;
        if (has_geometry)
            code_geometry(&w, TSM_WKB_COLLECTION, 0);
        feature->end_part = (uint32_t)w.part;
    }
}

#include "sieve/watch.h"

#include "base/sets.h"

/* A ring gains vertices from what touches it, which changes its area by rounding. So one of nearly
 * the limit must be seen with all that, too. */
#define AREA_MARGIN 0.9999

static bool owns_path(const tsm_watch *watch, const tsm_survey *s, uint32_t path)
{
    return watch->is_own[s->layer->paths.at[path].feature];
}

static bool may_change(const tsm_survey *s, const tsm_fate *fates, uint32_t p)
{
    const tsm_path *path = &s->layer->paths.at[p];
    return !fates[p].is_kept && !s->layer->features.at[path->feature].is_locked &&
           (s->paths[p].is_small ||
            (path->kind == TSM_PATH_CLOSED &&
             tsm_survey_is_small(s, AREA_MARGIN * tsm_survey_lasting_area(s, p))));
}

/* The box of a path that is not empty, with its holes. */
static tsm_box box_with_holes(const tsm_survey *s, uint32_t path)
{
    const tsm_path *paths = s->layer->paths.at;
    uint32_t last = path;
    while (last + 1 < s->layer->paths.count && s->paths[last + 1].shell == path)
        last++;
    tsm_box box = tsm_box_around(tsm_survey_points(s, path), paths[path].count);
    for (uint32_t p = path + 1; p <= last; p++)
        if (paths[p].count > 0)
            box = tsm_box_join(box, tsm_box_around(tsm_survey_points(s, p), paths[p].count));
    return box;
}

bool tsm_watch_note_small(tsm_watch *watch, const tsm_survey *s, const tsm_fate *fates)
{
    for (uint32_t p = 0; watch && p < s->layer->paths.count; p++) {
        if (!may_change(s, fates, p))
            continue;
        tsm_box box = box_with_holes(s, p);
        if (!TSM_PUSH(watch->corners, box.low) || !TSM_PUSH(watch->corners, box.high) ||
            !tsm_survey_goes_on(s, watch->corners.count / 2))
            return false;
    }
    return true;
}

static uint64_t name_of_pair(tsm_point a, tsm_point b)
{
    uint64_t name = tsm_point_hash(a);
    return (name ^ name >> 29) * 0x9E3779B97F4A7C15U + tsm_point_hash(b);
}

void tsm_watch_note_merge(tsm_watch *watch, const tsm_survey *s, uint32_t guest, uint32_t host)
{
    if (!watch)
        return;
    uint64_t name = name_of_pair(*tsm_survey_points(s, guest), *tsm_survey_points(s, host));
    watch->checksum += owns_path(watch, s, guest) ? name : 0;
    watch->checksum -= owns_path(watch, s, host) ? name : 0;
}

static tsm_point point_along(const tsm_survey *s, uint32_t use, uint32_t step)
{
    return s->layer->vertices.points.at[tsm_survey_vertex_along(s, use, step)];
}

static uint64_t name_of_use(const tsm_survey *s, uint32_t use)
{
    return name_of_pair(point_along(s, use, 0), point_along(s, use, 1));
}

/* Notes the outline from a use on, up to where another tile's begins, unless it ends before. */
static bool note_outline(tsm_watch *watch, const tsm_survey *s, const uint32_t *next, uint32_t use)
{
    tsm_point a = point_along(s, use, 0);
    tsm_box box = {a, a};
    uint64_t start = name_of_use(s, use);
    double area = 0;
    for (; use != TSM_NO_USE && owns_path(watch, s, s->path_of_use[use]); use = next[use]) {
        for (uint32_t i = 1; i <= tsm_graph_segments(&s->graph, s->graph.uses[use].edge); i++) {
            tsm_point b = point_along(s, use, i);
            area -= tsm_globe_area(s->how->globe, 0, a, b);
            box = tsm_box_join(box, (tsm_box){b, b});
            a = b;
        }
    }
    return use == TSM_NO_USE ||
           TSM_PUSH(watch->outlines,
                    ((tsm_outline_piece){start,
                                         name_of_use(s, use),
                                         area * tsm_globe_area_unit(s->how->globe) / s->how->area,
                                         {box.low.x, box.low.y, box.high.x, box.high.y}}));
}

bool tsm_watch_note_outlines(tsm_watch *watch, const tsm_survey *s, const uint32_t *next)
{
    for (uint32_t u = 0; watch && u < s->use_count; u++) {
        bool enters = next[u] != TSM_NO_USE && !owns_path(watch, s, s->path_of_use[u]) &&
                      owns_path(watch, s, s->path_of_use[next[u]]);
        if ((enters && !note_outline(watch, s, next, next[u])) || !tsm_survey_goes_on(s, u))
            return false;
    }
    return true;
}

/* Joins the sets of boxes that meet. `hulls` has the box of each set, at its root. */
static bool gather_clusters(const tsm_points *corners, const tsm_index *index, uint32_t *sets,
                            tsm_box *hulls, tsm_progress *progress)
{
    for (uint32_t i = 0; i < corners->count / 2; i++) {
        tsm_search search;
        const tsm_point *own = corners->at + 2 * (size_t)i;
        tsm_search_start(&search, index, (tsm_box){own[0], own[1]}, 0, TSM_NO_LINE);
        for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
            uint32_t a = tsm_sets_root(sets, i), b = tsm_sets_root(sets, leaf->line);
            sets[a] = b;
            hulls[b] = tsm_box_join(hulls[a], hulls[b]);
        }
        if (tsm_progress_step(progress, i) != TSM_OK)
            return false;
    }
    return true;
}

bool tsm_watch_widest_cluster(const tsm_watch *watch, tsm_box *widest, tsm_progress *progress)
{
    const tsm_point *corners = watch->corners.at;
    size_t count = watch->corners.count / 2;
    uint32_t *starts = tsm_alloc_zeroed(count + 1, sizeof *starts);
    uint32_t *sets = tsm_alloc(count, sizeof *sets);
    tsm_box *hulls = tsm_alloc(count, sizeof *hulls);
    tsm_index index = {0};
    bool ok = starts && sets && hulls;
    for (size_t i = 0; ok && i < count; i++) {
        starts[i + 1] = starts[i] + 2;
        sets[i] = (uint32_t)i;
        hulls[i] = (tsm_box){corners[2 * i], corners[2 * i + 1]};
    }
    ok = ok && tsm_index_build_of_boxes(&index, corners, starts, count, progress) &&
         gather_clusters(&watch->corners, &index, sets, hulls, progress);
    *widest = (tsm_box){0};
    for (size_t i = 0; ok && i < count; i++)
        *widest = tsm_box_extent(hulls[i]) > tsm_box_extent(*widest) ? hulls[i] : *widest;
    tsm_index_free(&index);
    free(starts);
    free(sets);
    free(hulls);
    return ok;
}

void tsm_watch_free(tsm_watch *watch)
{
    free(watch->corners.at);
    free(watch->outlines.at);
}

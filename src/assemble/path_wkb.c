#include "assemble/path_wkb.h"

unsigned tsm_wkb_curved_type(unsigned type)
{
    static const unsigned curved[] = {[TSM_WKB_LINESTRING] = TSM_WKB_COMPOUNDCURVE,
                                      [TSM_WKB_POLYGON] = TSM_WKB_CURVEPOLYGON,
                                      [TSM_WKB_MULTILINESTRING] = TSM_WKB_MULTICURVE,
                                      [TSM_WKB_MULTIPOLYGON] = TSM_WKB_MULTISURFACE,
                                      [TSM_WKB_COLLECTION] = 0};
    return curved[type] ? curved[type] : type;
}

static void put_points(tsm_wkb_writer *wkb, const tsm_output_path *path, size_t first, size_t count)
{
    tsm_wkb_put_count(wkb, count);
    if (count)
        tsm_wkb_put_vertices(wkb, path->points + first, path->dimensions ? path->zm + first : NULL,
                             count, path->dimensions);
}

void tsm_path_put_linear(tsm_wkb_writer *wkb, const tsm_output_path *path)
{
    put_points(wkb, path, 0, path->count);
}

static bool starts_arc(const tsm_output_path *path, size_t point)
{
    return path->is_middle && path->is_middle[point + 1];
}

/* The last point of the run of arcs, or of lines, that starts at `first`. */
static size_t member_end(const tsm_output_path *path, size_t first)
{
    bool is_arc = starts_arc(path, first);
    while (first + 1 < path->count && starts_arc(path, first) == is_arc)
        first += is_arc ? 2 : 1;
    return first;
}

void tsm_path_put_compound(tsm_wkb_writer *wkb, const tsm_output_path *path)
{
    if (path->count == 1) { /* Readers refuse a member of one point, and none would lose it. */
        tsm_wkb_put_count(wkb, 1);
        tsm_wkb_put_header(wkb, TSM_WKB_LINESTRING, path->dimensions);
        tsm_wkb_put_count(wkb, 2);
        for (int i = 0; i < 2; i++)
            tsm_wkb_put_vertices(wkb, path->points, path->zm, 1, path->dimensions);
        return;
    }
    size_t members = 0;
    for (size_t first = 0; first + 1 < path->count; first = member_end(path, first))
        members++;
    tsm_wkb_put_count(wkb, members);
    for (size_t first = 0, last; first + 1 < path->count; first = last) {
        last = member_end(path, first);
        tsm_wkb_put_header(wkb,
                           starts_arc(path, first) ? TSM_WKB_CIRCULARSTRING : TSM_WKB_LINESTRING,
                           path->dimensions);
        put_points(wkb, path, first, last - first + 1);
    }
}

void tsm_part_put(tsm_wkb_writer *wkb, unsigned type, unsigned dimensions, size_t count,
                  bool has_arcs)
{
    tsm_wkb_put_header(wkb, has_arcs ? tsm_wkb_curved_type(type) : type, dimensions);
    if (type >= TSM_WKB_POLYGON)
        tsm_wkb_put_count(wkb, count);
}

void tsm_path_put(tsm_wkb_writer *wkb, unsigned type, bool has_arcs, const tsm_output_path *path)
{
    if (has_arcs && type == TSM_WKB_POLYGON)
        tsm_wkb_put_header(wkb, tsm_wkb_curved_type(TSM_WKB_LINESTRING), path->dimensions);
    if (type == TSM_WKB_POINT && path->count == 0) /* as an empty point is written */
        tsm_wkb_put_vertices(wkb, &(tsm_point){NAN, NAN}, &(tsm_zm){NAN, NAN}, 1, path->dimensions);
    else if (type == TSM_WKB_POINT)
        tsm_wkb_put_vertices(wkb, path->points, path->zm, 1, path->dimensions);
    else if (has_arcs)
        tsm_path_put_compound(wkb, path);
    else
        tsm_path_put_linear(wkb, path);
}

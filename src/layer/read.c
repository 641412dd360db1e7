/* WKB and EWKB into a layer. */
#include "layer/read_curve.h"

/* A multi type is its members' plus 3. Only the curved ones may hold curves. */
static bool may_hold(unsigned parent, unsigned member)
{
    if (parent >= TSM_WKB_MULTICURVE)
        return tsm_wkb_linear_type(member) + 3 == tsm_wkb_linear_type(parent);
    return parent == TSM_WKB_COLLECTION || member + 3 == parent;
}

static tsm_status read_geometry(tsm_reader *r, unsigned parent_type, int depth)
{
    tsm_part part = {0};
    if (depth > TSM_MOST_NESTING)
        return TSM_FAIL(r->error, TSM_ERROR_LIMIT, "collections are nested more than %d deep",
                        TSM_MOST_NESTING);
    tsm_status status = tsm_reader_take_header(r, &part);
    if (status != TSM_OK)
        return status;
    if (!may_hold(parent_type, part.type))
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "WKB type %u has a member of type %d",
                        parent_type, part.type);
    if (r->layer->is_verbatim && part.type > TSM_WKB_COLLECTION)
        return TSM_FAIL(r->error, TSM_ERROR_GEOMETRY, "curved WKB type %d must be stroked first",
                        part.type);
    tsm_part linear = {(uint8_t)tsm_wkb_linear_type(part.type), part.dimensions, part.count};
    if (!TSM_PUSH(r->layer->parts, linear))
        return TSM_ERROR_MEMORY;
    if (part.type == TSM_WKB_POINT)
        return tsm_reader_take_point(r, part);
    if (part.type == TSM_WKB_CIRCULARSTRING || part.type == TSM_WKB_COMPOUNDCURVE)
        return tsm_reader_take_curve(r, part, false);
    for (uint32_t i = 0, count; i < part.count && status == TSM_OK; i++) {
        if (part.type == TSM_WKB_CURVEPOLYGON)
            status = tsm_reader_take_curved_ring(r, part);
        else if (part.type >= TSM_WKB_MULTIPOINT)
            status = read_geometry(r, part.type, depth + 1);
        else if ((status = tsm_reader_take_count(r, &count)) == TSM_OK)
            status = tsm_reader_take_path(r, part, count);
    }
    return status;
}

static tsm_status read_feature(tsm_layer *layer, const unsigned char *wkb, size_t size,
                               tsm_error *error)
{
    tsm_feature feature = {.first_part = (uint32_t)layer->parts.count,
                           .first_path = (uint32_t)layer->paths.count,
                           .own_tolerance = {NAN, 0}};
    if (size > 0) {
        tsm_reader r = {.at = wkb, .end = wkb + size, .layer = layer, .error = error};
        tsm_status status = read_geometry(&r, TSM_WKB_COLLECTION, 0);
        if (status != TSM_OK)
            return status;
        if (r.at != r.end)
            return TSM_FAIL(error, TSM_ERROR_GEOMETRY, "%td bytes follow the end of the WKB",
                            r.end - r.at);
    }
    if (layer->parts.count >= TSM_MOST_VERTICES || layer->features.count >= TSM_MOST_VERTICES)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u parts", TSM_MOST_VERTICES);
    feature.end_part = (uint32_t)layer->parts.count;
    return TSM_PUSH(layer->features, feature) ? TSM_OK : TSM_ERROR_MEMORY;
}

tsm_status tsm_layer_read(tsm_layer *layer, const unsigned char *wkb, size_t size, tsm_error *error)
{
    const tsm_layer before = *layer;
    tsm_status status = read_feature(layer, wkb, size, error);
    if (status != TSM_OK) {
        layer->parts.count = before.parts.count;
        layer->paths.count = before.paths.count;
        layer->vertices.points.count = before.vertices.points.count;
        layer->vertices.zm.count = before.vertices.zm.count;
        layer->arcs.count = before.arcs.count;
        layer->given_vertices = before.given_vertices;
    }
    return status;
}

#include "io/geometry.h"

#include <gdal.h>

static size_t geometry_wkb_size(OGRGeometryH geometry)
{
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    return OGR_G_WkbSizeEx(geometry);
#else
    return (size_t)OGR_G_WkbSize(geometry);
#endif
}

const char *geometry_to_wkb(OGRGeometryH geometry, wkb_buffer *buffer)
{
    size_t size = geometry ? geometry_wkb_size(geometry) : 0;
    if (!TSM_RESERVE(*buffer, size))
        return "out of memory";
    if (geometry && OGR_G_ExportToIsoWkb(geometry, wkbNDR, buffer->at) != OGRERR_NONE)
        return "the geometry has no WKB form";
    buffer->count = size;
    return NULL;
}

const char *geometry_store(OGRGeometryH geometry, store_add_fn add, void *owner, wkb_buffer *buffer)
{
    const char *cause = geometry_to_wkb(geometry, buffer);
    return cause ? cause : add(owner, buffer->at, buffer->count);
}

OGRGeometryH geometry_from_wkb(const unsigned char *wkb, size_t size)
{
    OGRGeometryH geometry = NULL;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    OGR_G_CreateFromWkbEx(wkb, NULL, &geometry, size);
#else
    OGR_G_CreateFromWkb(wkb, NULL, &geometry, size > INT_MAX ? -1 : (int)size);
#endif
    return geometry;
}

size_t geometry_count_vertices(OGRGeometryH geometry)
{
    if (!geometry || OGR_G_IsEmpty(geometry))
        return 0;
    int members = OGR_G_GetGeometryCount(geometry);
    size_t count = members > 0 ? 0 : (size_t)OGR_G_GetPointCount(geometry);
    for (int i = 0; i < members; i++)
        count += geometry_count_vertices(OGR_G_GetGeometryRef(geometry, i));
    return count;
}

void geometry_remove_empty_parts(OGRGeometryH geometry)
{
    for (int i = OGR_G_GetGeometryCount(geometry) - 1; i >= 0; i--) {
        OGRGeometryH part = OGR_G_GetGeometryRef(geometry, i);
        if (OGR_G_IsEmpty(part))
            OGR_G_RemoveGeometry(geometry, i, TRUE);
        else
            geometry_remove_empty_parts(part);
    }
}

OGRwkbGeometryType geometry_linear_type(OGRGeometryH geometry)
{
    return OGR_GT_GetLinear(wkbFlatten(OGR_G_GetGeometryType(geometry)));
}

#include "io/tiles/specks.h"

#include "geom/point.h"
#include "io/geometry.h"

#include <cpl_conv.h>

/* A pixel has 16 by 16 grid points, and a triangle with a gap round it takes about 4 by 4. */
enum { MOST_IN_A_PIXEL = 16 };

bool specks_list_boxes(feature_boxes *boxes, const copies *inputs, size_t count)
{
    bool ok = !inputs->is_incomplete;
    for (size_t slot = 0; ok && slot < count; slot++) {
        wkb_copy copy = copies_get(inputs, slot);
        OGRGeometryH geometry = copy.size ? geometry_from_wkb(copy.wkb, copy.size) : NULL;
        if (geometry && !OGR_G_IsEmpty(geometry) && OGR_G_GetDimension(geometry) > 0) {
            OGREnvelope box;
            OGR_G_GetEnvelope(geometry, &box);
            ok = TSM_PUSH(*boxes, box);
        }
        OGR_G_DestroyGeometry(geometry);
    }
    return ok;
}

static int pixels_compare(const void *a, const void *b)
{
    return tsm_compare(*(const tsm_point *)a, *(const tsm_point *)b);
}

bool specks_are_crowded(const feature_boxes *boxes, double pixel)
{
    tsm_point *pixels = CPLCalloc(boxes->count + 1, sizeof *pixels);
    size_t count = 0;
    for (size_t i = 0; i < boxes->count; i++) {
        const OGREnvelope *box = &boxes->at[i];
        if (fmax(box->MaxX - box->MinX, box->MaxY - box->MinY) < pixel)
            pixels[count++] = (tsm_point){floor(box->MinX / pixel), floor(box->MinY / pixel)};
    }
    qsort(pixels, count, sizeof *pixels, pixels_compare);
    bool is_crowded = false;
    for (size_t i = MOST_IN_A_PIXEL; i < count; i++)
        is_crowded |= tsm_same(pixels[i], pixels[i - MOST_IN_A_PIXEL]);
    CPLFree(pixels);
    return is_crowded;
}

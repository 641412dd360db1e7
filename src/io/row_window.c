#include "io/row_window.h"

#include "io/format.h"

#include <stdint.h>

/* The driver keeps features in an array that it searches from FID 0, until it meets a large FID.
 * From then on it uses a map, as long as that is never empty. */
static const GIntBig LARGE_FID = INT32_MAX;

bool row_window_open(row_window *w, const char *name, messages *m)
{
    *w = (row_window){.dataset = format_create_in_memory(m)};
    w->layer = w->dataset ? GDALDatasetCreateLayer(w->dataset, name, NULL, wkbNone, NULL) : NULL;
    return w->layer || messages_fail(m, "cannot make a layer in memory");
}

bool row_window_start(row_window *w, messages *m)
{
    w->feature = OGR_F_Create(OGR_L_GetLayerDefn(w->layer));
    w->shown_fid = LARGE_FID;
    return (w->feature && row_window_show(w, LARGE_FID) && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot make a layer in memory");
}

bool row_window_show(row_window *w, GIntBig fid)
{
    GIntBig last = w->shown_fid;
    w->shown_fid = fid < 0 ? 0 : fid;
    OGR_F_SetFID(w->feature, w->shown_fid);
    bool ok = OGR_L_SetFeature(w->layer, w->feature) == OGRERR_NONE &&
              (last == w->shown_fid || OGR_L_DeleteFeature(w->layer, last) == OGRERR_NONE);
    OGR_L_ResetReading(w->layer);
    return ok;
}

bool row_window_is_readable(const row_window *w)
{
    OGRFeatureH feature = OGR_L_GetNextFeature(w->layer);
    if (!feature)
        return false;
    OGR_F_Destroy(feature);
    OGR_L_ResetReading(w->layer);
    return true;
}

void row_window_close(row_window *w)
{
    OGR_F_Destroy(w->feature);
    if (w->dataset)
        GDALClose(w->dataset);
    *w = (row_window){0};
}

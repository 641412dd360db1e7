#include "io/output/gpx_times.h"

#include <cpl_minixml.h>
#include <cpl_string.h>
#include <math.h>
#include <time.h>

bool gpx_times_note(gpx_times *times, OGRGeometryH geometry, bool m_is_time)
{
    bool ok = true, is_line = wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbLineString;
    for (int i = 0; ok && is_line && i < OGR_G_GetPointCount(geometry); i++)
        ok = TSM_PUSH(*times,
                      m_is_time && OGR_G_IsMeasured(geometry) ? OGR_G_GetM(geometry, i) : NAN);
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++)
        ok = gpx_times_note(times, OGR_G_GetGeometryRef(geometry, i), m_is_time);
    return ok;
}

static void point_add_time(CPLXMLNode *point, double seconds)
{
    double milliseconds = round(seconds * 1000);
    time_t whole = (time_t)floor(milliseconds / 1000);
    int rest = (int)(milliseconds - 1000 * (double)whole);
    struct tm parts;
    char text[64] = "";
    if (gmtime_r(&whole, &parts))
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &parts);
    CPLCreateXMLElementAndValue(
        point, "time", rest ? CPLSPrintf("%s.%03dZ", text, rest) : CPLSPrintf("%sZ", text));
}

/* Visits `node`, those after it and those within them. Returns the number of the next point. */
static size_t nodes_add_times(CPLXMLNode *node, const gpx_times *times, size_t next)
{
    for (; node; node = node->psNext) {
        if (node->eType != CXT_Element)
            continue;
        if (!EQUAL(node->pszValue, "trkpt") && !EQUAL(node->pszValue, "rtept"))
            next = nodes_add_times(node->psChild, times, next);
        else if (next++ < times->count && isfinite(times->at[next - 1]))
            point_add_time(node, times->at[next - 1]);
    }
    return next;
}

bool gpx_times_insert(const gpx_times *times, const char *path, messages *m)
{
    bool has_any = false;
    for (size_t i = 0; i < times->count; i++)
        has_any = has_any || isfinite(times->at[i]);
    if (!has_any)
        return true;
    CPLXMLNode *tree = CPLParseXMLFile(path);
    bool ok = tree && nodes_add_times(tree, times, 0) == times->count &&
              CPLSerializeXMLTreeToFile(tree, path);
    CPLDestroyXMLNode(tree);
    return ok || messages_fail(m, "cannot add the times to the tracks");
}

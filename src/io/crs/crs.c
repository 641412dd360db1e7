#include "io/crs/crs.h"

#include "io/crs/mercator.h"

#include <cpl_conv.h>
#include <math.h>
#include <string.h>

/* World layers overshoot the pole a little, and may go on half a turn past 360. */
static const double MOST_LATITUDE = 91, MOST_LONGITUDE = 540;

const char *crs_name(OGRSpatialReferenceH crs)
{
    const char *name = OSRGetName(crs);
    return name ? name : "unnamed";
}

bool crs_is_known(OGRSpatialReferenceH crs)
{
    /* The second is how the placeholder looks once it has been through a .prj file. */
    return crs && !STARTS_WITH_CI(crs_name(crs), "Undefined") &&
           !STARTS_WITH_CI(crs_name(crs), "GCS_Undefined");
}

bool crs_is_lonlat(OGRSpatialReferenceH crs)
{
    return crs && OSRIsGeographic(crs);
}

bool crs_is_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b)
{
    const char *const options[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    if (OSRIsSameEx(a, b, options))
        return true;
    /* A .prj file loses names and axis order. A PROJ string has neither. */
    char *first = NULL, *second = NULL;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    bool same = OSRExportToProj4(a, &first) == OGRERR_NONE &&
                OSRExportToProj4(b, &second) == OGRERR_NONE && *first && !strcmp(first, second);
    CPLPopErrorHandler();
    CPLFree(first);
    CPLFree(second);
    return same;
}

/* ---- What the user says ---- */

bool crs_parse(OGRSpatialReferenceH *crs, const char *option, const char *text, messages *m)
{
    if (!text)
        return true;
    *crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
    if (OSRSetFromUserInput(*crs, text) != OGRERR_NONE)
        return messages_fail(m, "%s: '%.200s' is no CRS that GDAL knows", option, text);
    messages_gdal_downgrade(m);
    return true;
}

void crs_release(OGRSpatialReferenceH crs)
{
    if (crs)
        OSRRelease(crs);
}

void crs_assign(source *s, OGRSpatialReferenceH crs)
{
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++)
            l->columns[i].crs = crs;
    }
}

bool crs_take_options(source *s, messages *m)
{
    const source_options *o = &s->options;
    bool removes =
        o->assigned_crs && (EQUAL(o->assigned_crs, "NONE") || EQUAL(o->assigned_crs, "NULL"));
    if (!crs_parse(&s->given, "-a_srs", removes ? NULL : o->assigned_crs, m) ||
        !crs_parse(&s->given, "-s_srs", o->source_crs, m) ||
        !crs_parse(&s->target, "-t_srs", o->target_crs, m))
        return false;
    if (s->given || removes)
        crs_assign(s, s->given);
    return true;
}

bool crs_target_wgs84(source *s, const char *format_name, messages *m)
{
    OGRSpatialReferenceH asked = s->target, before = asked ? asked : crs_of_source(s);
    bool ok = crs_parse(&s->target, format_name, "EPSG:4326", m);
    if (asked && !crs_is_same(asked, s->target))
        messages_warn(m, "-t_srs is ignored: %s holds only WGS 84", format_name);
    if (before && !crs_is_lonlat(before))
        messages_warn(m,
                      "%s holds longitude and latitude, so the source is reprojected first, and "
                      "lengths are metres on the ground",
                      format_name);
    crs_release(asked);
    return ok;
}

bool crs_target_tiles(source *s, messages *m)
{
    OGRSpatialReferenceH asked = s->target;
    bool ok = crs_parse(&s->target, "-zooms", MERCATOR_CRS, m);
    if (ok && asked && !crs_is_same(asked, s->target))
        messages_warn(m, "-t_srs is ignored: the tiles of -zooms are in Web Mercator");
    if (asked != s->target)
        crs_release(asked);
    s->is_for_tiles = true;
    return ok;
}

/* ---- What the coordinates say ---- */

double crs_degrees_per_unit(OGRSpatialReferenceH lonlat)
{
    double degrees = OSRGetAngularUnits(lonlat, NULL) * (180 / M_PI);
    return fabs(degrees - 1) < 1e-9 ? 1 : degrees; /* files give the degree to a few digits */
}

static bool column_could_be_angles(const column *c)
{
    const OGREnvelope *e = &c->extent;
    double unit = crs_degrees_per_unit(c->crs);
    return fmax(-e->MinX, e->MaxX) * unit <= MOST_LONGITUDE &&
           fmax(-e->MinY, e->MaxY) * unit <= MOST_LATITUDE;
}

static bool column_check_declared(column *c, const source *s, const char *layer_name, messages *m)
{
    if (!crs_is_lonlat(c->crs))
        return true;
    if (!crs_is_known(c->crs)) {
        c->crs = NULL;
        return true;
    }
    if (!c->has_extent || column_could_be_angles(c))
        return true;
    if (c->crs == s->given || s->target)
        return messages_fail(m,
                             "layer '%s' is said to be in longitude/latitude (%s), but its x runs "
                             "from %g to %g and its y from %g to %g: give its true CRS with %s",
                             layer_name, crs_name(c->crs), c->extent.MinX, c->extent.MaxX,
                             c->extent.MinY, c->extent.MaxY,
                             s->options.target_crs ? "-s_srs" : "-a_srs");
    messages_warn(m,
                  "layer '%s' is declared as longitude/latitude (%s) but its coordinates are not "
                  "degrees: they are taken as planar, and written without a CRS",
                  layer_name, crs_name(c->crs));
    c->crs = NULL;
    return true;
}

bool crs_check_declared(source *s, messages *m)
{
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (!column_check_declared(&l->columns[i], s, l->name, m))
                return false;
        }
    }
    return true;
}

/* ---- One for all layers ---- */

typedef struct layer_crs {
    OGRSpatialReferenceH crs;
    const char *layer_name;
    const OGREnvelope *extent;
} layer_crs;

/* The first known CRS that has coordinates in it. */
static layer_crs first_known_crs(const source *s)
{
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (l->columns[i].has_extent && crs_is_known(l->columns[i].crs))
                return (layer_crs){l->columns[i].crs, l->name, &l->columns[i].extent};
        }
    }
    return (layer_crs){0};
}

static bool column_agrees(const column *c, const char *layer_name, layer_crs w, messages *m)
{
    if (!w.crs || !c->has_extent || c->crs == w.crs)
        return true;
    if (!crs_is_known(c->crs)) {
        messages_warn(m, "layer '%s' has no CRS: it is taken to be in that of '%s' (%s)",
                      layer_name, w.layer_name, crs_name(w.crs));
        return true;
    }
    return crs_is_same(c->crs, w.crs) ||
           messages_fail(m,
                         "layers '%s' (%s) and '%s' (%s) are in different CRSs: bring them into "
                         "one with -t_srs, or take them one at a time",
                         w.layer_name, crs_name(w.crs), layer_name, crs_name(c->crs));
}

bool crs_check_shared(const source *s, messages *m)
{
    layer_crs w = first_known_crs(s);
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (!column_agrees(&l->columns[i], l->name, w, m))
                return false;
        }
    }
    messages_gdal_downgrade(m);
    return true;
}

/* The EPSG code of the UTM zone at the middle of an extent in degrees. */
static int extent_utm_code(const OGREnvelope *e)
{
    double east_of_antimeridian = fmod((e->MinX + e->MaxX) / 2 + 180 + 720, 360);
    return (e->MinY + e->MaxY >= 0 ? 32601 : 32701) + (int)(east_of_antimeridian / 6);
}

bool crs_check_planar(const source *s, messages *m)
{
    layer_crs w = first_known_crs(s);
    return !crs_is_lonlat(w.crs) ||
           messages_fail(m,
                         "layer '%s' is in longitude/latitude (%s), where a degree is no fixed "
                         "distance: reproject it, as with -t_srs EPSG:%d (or use -a_srs if these "
                         "are not degrees)",
                         w.layer_name, crs_name(w.crs), extent_utm_code(w.extent));
}

OGRSpatialReferenceH crs_of_source(const source *s)
{
    OGRSpatialReferenceH crs = first_known_crs(s).crs;
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; !crs && i < l->column_count; i++)
            crs = crs_is_known(l->columns[i].crs) ? l->columns[i].crs : NULL;
    }
    return crs;
}

void crs_warn_of_degrees(const source *s, messages *m)
{
    OGREnvelope e = source_extent(s);
    bool has_size = e.MinX < e.MaxX || e.MinY < e.MaxY;
    bool fits = e.MinX >= -181 && e.MaxX <= (e.MinX < -1 ? 181 : 361) &&
                fmax(-e.MinY, e.MaxY) <= MOST_LATITUDE;
    if (has_size && fits && !crs_of_source(s) && !s->options.assigned_crs)
        messages_warn(
            m,
            "the source has no CRS, and its coordinates look like degrees, so lengths are degrees "
            "too: give -a_srs EPSG:4326 to measure in metres, or -a_srs NONE if they are planar");
}

void crs_warn_of_heights(const source *s, messages *m)
{
    layer_crs w = first_known_crs(s);
    if (!w.crs || !OSRIsCompound(w.crs))
        return;
    char *unit = NULL;
    double in_plan = OSRGetLinearUnits(w.crs, NULL);
    if (fabs(OSRGetTargetLinearUnits(w.crs, "VERT_CS", &unit) / in_plan - 1) > 1e-9)
        messages_warn(m,
                      "the heights of layer '%s' are in another unit (%s) than x and y: the "
                      "tolerance applies to the numbers as they are",
                      w.layer_name, unit);
}

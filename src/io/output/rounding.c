#include "io/output/rounding.h"

#include "io/crs/crs.h"

#include <cpl_string.h>
#include <math.h>

/* A FileGDB counts its grid in whole numbers below 2^53. */
enum { GRID_BITS = 52 };

/* World layers go this far past 180 and 90 degrees by accident. */
#define OVERSHOOT 1e-9

static const char *rounding_option_find(CSLConstList options)
{
    static const char *const keys[] = {"COORDINATE_PRECISION",
                                       "SIGNIFICANT_FIGURES",
                                       "COMPRESS_GEOM",
                                       "XYSCALE",
                                       "XORIGIN",
                                       "YORIGIN"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const char *value = CSLFetchNameValue(options, keys[i]);
        if (value && !EQUAL(value, "NO"))
            return keys[i];
    }
    return NULL;
}

void rounding_warn(const destination *d, const source *s, messages *m)
{
    const char *risk = "the distance and topology are certified for the coordinates before that";
    const char *option = rounding_option_find(d->options->layer_options);
    const format *f = &d->format;
    if ((f->traits & FORMAT_LONLAT) && !s->target && !crs_is_lonlat(crs_of_source(s)))
        messages_warn(m, "%s turns coordinates into longitude and latitude; %s", f->name, risk);
    else if (option)
        messages_warn(m, "-lco %s may round coordinates; %s", option, risk);
    else if (!(f->traits & (FORMAT_EXACT | FORMAT_FINE)) ||
             (d->options->append && d->copied_path &&
              (f->traits & (FORMAT_GRID | FORMAT_FID_MEMBER))))
        messages_warn(m, "%s may round coordinates; %s", f->name, risk);
}

void rounding_warn_of_hairlines(const destination *d, messages *m)
{
    if (d->format.traits & FORMAT_FINE)
        messages_warn(m,
                      "%s rounds the last digits, so the unsmoothed stretches may come to touch "
                      "what they miss by a hair",
                      d->format.name);
}

/* Powers of two add no rounding of their own. The grid leaves room for later edits: the size of the
 * data on every side. */
char **rounding_add_grid(char **options, const destination *d, const source *s)
{
    if (!(d->format.traits & FORMAT_GRID) || rounding_option_find(d->options->layer_options))
        return options;
    OGREnvelope e = source_extent(s);
    double size = fmax(e.MaxX - e.MinX, e.MaxY - e.MinY);
    if (size == 0)
        return options;
    double cell = ldexp(1, ilogb(fmax(size, 1)) + 1);
    const char *const keys[] = {"XORIGIN", "YORIGIN", "XYSCALE"};
    double values[] = {(floor(e.MinX / cell) - 1) * cell, (floor(e.MinY / cell) - 1) * cell,
                       ldexp(1 / (4 * cell), GRID_BITS)};
    for (int i = 0; i < 3; i++)
        options = CSLSetNameValue(options, keys[i], CPLSPrintf("%.17g", values[i]));
    return options;
}

static double angle_trim(double angle, double most)
{
    return fabs(angle) > most && fabs(angle) <= most + OVERSHOOT ? copysign(most, angle) : angle;
}

static void path_shift(OGRGeometryH path, double shift)
{
    int has_z = OGR_G_Is3D(path), has_m = OGR_G_IsMeasured(path);
    for (int i = 0; i < OGR_G_GetPointCount(path); i++) {
        double x, y, z, m;
        OGR_G_GetPointZM(path, i, &x, &y, &z, &m);
        OGR_G_SetPointZM(path, i, angle_trim(x + shift, 180), angle_trim(y, 90), z, m);
    }
    OGR_G_Set3D(path, has_z);
    OGR_G_SetMeasured(path, has_m);
}

bool rounding_fit_longitudes(OGRGeometryH geometry)
{
    OGREnvelope e;
    OGR_G_GetEnvelope(geometry, &e);
    if (fmax(-e.MinX, e.MaxX) <= 180 && fmax(-e.MinY, e.MaxY) <= 90)
        return true;
    int members = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < members; i++) {
        if (!rounding_fit_longitudes(OGR_G_GetGeometryRef(geometry, i)))
            return false;
    }
    if (members > 0)
        return true;
    double middle = (e.MinX + e.MaxX) / 2;
    double shift = fabs(middle) > 180 + OVERSHOOT ? -copysign(360, middle) : 0;
    path_shift(geometry, shift);
    return fmax(-e.MinX - shift, e.MaxX + shift) <= 180 + OVERSHOOT;
}

#include "io/output/rounding.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"
#include "io/text.h"
#include "round/lattice.h"

#include <cpl_string.h>
#include <math.h>

/* A FileGDB counts its grid in whole numbers below 2^53, and a MapInfo table up to this many to
 * either side of its middle. */
enum { FILEGDB_BITS = 52 };
#define MAPINFO_CELLS 1e9

/* How a format, with the user's options, stores coordinates. */
typedef struct storage {
    enum {
        STORAGE_EXACT,
        STORAGE_FINE,   /* only the last digits are lost */
        STORAGE_GRID,   /* multiples of `step` */
        STORAGE_UNKNOWN /* it may round in any way */
    } kind;
    const char *option; /* the one that makes it so, or NULL */
    double step;
} storage;

static double source_magnitude(const source *s)
{
    OGREnvelope e = source_extent(s);
    return fmax(fmax(-e.MinX, e.MaxX), fmax(-e.MinY, e.MaxY));
}

static bool source_has_z(const source *s)
{
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (l->columns[i].has_z)
                return true;
        }
    }
    return false;
}

static bool is_multiple(double length, double step)
{
    return fabs(length - step * round(length / step)) <= 8 * DBL_EPSILON * fabs(length);
}

/* ---- The grids ---- */

/* The value of a layer creation option that the driver will heed, or NULL. */
static const char *option_value(const destination *d, const char *key)
{
    const char *value = CSLFetchNameValue(d->options->layer_options, key);
    bool is_known = format_has_layer_option(&d->format, key) ||
                    strstr(d->format.layer_defaults, CPLSPrintf("%s=", key));
    return value && is_known && !EQUAL(value, "NO") ? value : NULL;
}

static storage storage_on_grid(const source *s, const char *option, double step)
{
    if (!(step > 0 && step < INFINITY))
        return (storage){STORAGE_UNKNOWN, option, 0};
    bool is_fine = step < 2 * TSM_FINEST_STEP * source_magnitude(s) || step < DBL_EPSILON;
    return (storage){is_fine ? STORAGE_FINE : STORAGE_GRID, option, step};
}

static storage storage_of_decimals(const source *s, const char *option, const char *value)
{
    double decimals = floor(CPLAtof(value));
    return decimals < 0 ? (storage){STORAGE_FINE, option, 0}
                        : storage_on_grid(s, option, pow(10, -decimals));
}

/* The grid is that of the largest coordinates, which may still grow a little. */
static storage storage_of_figures(const source *s, const char *option, const char *value)
{
    double figures = floor(CPLAtof(value)), largest = fmax(1.01 * source_magnitude(s), 1);
    return storage_on_grid(
        s, option, figures < 1 ? 0 : tsm_power_of_ten_below(largest) * pow(10, 1 - figures));
}

/* The driver's own origins are whole numbers. */
static storage storage_of_filegdb(const destination *d, const source *s)
{
    const char *scale = option_value(d, "XYSCALE"), *x = option_value(d, "XORIGIN"),
               *y = option_value(d, "YORIGIN");
    if (!scale)
        return (storage){x || y ? STORAGE_UNKNOWN : STORAGE_FINE,
                         x   ? "XORIGIN"
                         : y ? "YORIGIN"
                             : NULL,
                         0};
    double step = 1 / CPLAtof(scale);
    bool starts_at_0 =
        is_multiple(x ? CPLAtof(x) : 1, step) && is_multiple(y ? CPLAtof(y) : 1, step);
    return storage_on_grid(s, "XYSCALE", starts_at_0 ? step : 0);
}

static bool is_mapinfo_text(const destination *d)
{
    const char *kind = CSLFetchNameValueDef(d->options->dataset_options, "FORMAT", "TAB");
    return EQUAL(d->format.name, "MapInfo File") && d->path &&
           (path_has_extension(d->path, "mif") || path_has_extension(d->path, "mid") ||
            EQUAL(kind, "MIF"));
}

static bool is_new_mapinfo_table(const destination *d)
{
    return EQUAL(d->format.name, "MapInfo File") && !is_mapinfo_text(d) && !d->copied_path &&
           !option_value(d, "BOUNDS");
}

/* About the step that MapInfo has by default, or a finer one that the precision asks for, as far as
 * the table then holds the source. Its reader needs a power of ten. */
static double mapinfo_step(const destination *d, const source *s)
{
    OGREnvelope e = source_extent(s);
    double least = fmax(2 * fmax(e.MaxX - e.MinX, e.MaxY - e.MinY) / MAPINFO_CELLS,
                        10 * TSM_FINEST_STEP * source_magnitude(s));
    double step = crs_is_lonlat(crs_of_source(s)) ? 1e-6 : 0.01;
    while (step < least)
        step = tsm_power_of_ten_below(11 * step);
    while (!is_multiple(d->grid, step) && step / 10 >= fmax(least / 2, DBL_EPSILON))
        step = tsm_power_of_ten_below(step / 9);
    return step;
}

/* With Z, SIGNIFICANT_FIGURES has to reach the driver, which drops more digits after a run of zeros
 * or nines. */
static storage storage_of_options(const destination *d, const source *s)
{
    static const char *const decimals[] = {"COORDINATE_PRECISION", "XY_COORD_PRECISION"};
    for (size_t i = 0; i < sizeof decimals / sizeof *decimals; i++) {
        if (option_value(d, decimals[i]))
            return storage_of_decimals(s, decimals[i], option_value(d, decimals[i]));
    }
    const char *figures = option_value(d, "SIGNIFICANT_FIGURES");
    if (figures)
        return storage_of_figures(s, "SIGNIFICANT_FIGURES", source_has_z(s) ? "0" : figures);
    if (option_value(d, "COMPRESS_GEOM"))
        return (storage){STORAGE_UNKNOWN, "COMPRESS_GEOM", 0};
    return (storage){STORAGE_EXACT, NULL, 0};
}

static storage storage_of(const destination *d, const source *s)
{
    unsigned traits = d->format.traits;
    if (d->options->append && d->copied_path && (traits & (FORMAT_GRID | FORMAT_FID_MEMBER)))
        return (storage){STORAGE_UNKNOWN, NULL, 0};
    if (traits & FORMAT_GRID)
        return storage_of_filegdb(d, s);
    if (is_new_mapinfo_table(d))
        return storage_on_grid(s, NULL, mapinfo_step(d, s));
    storage chosen = storage_of_options(d, s);
    if (chosen.option || (traits & FORMAT_EXACT))
        return chosen;
    bool has_15_digits = EQUAL(d->format.name, "DXF") || is_mapinfo_text(d);
    return (storage){(traits & FORMAT_FINE) || (has_15_digits && d->grid > 0) ? STORAGE_FINE
                                                                              : STORAGE_UNKNOWN,
                     NULL, 0};
}

/* ---- The job ---- */

bool rounding_impose(const destination *d, const source *s, tsm_job *job, messages *m)
{
    storage grid = storage_of(d, s);
    return grid.kind != STORAGE_GRID || d->options->has_arcs ||
           tsm_job_set_option(job, "precision", text_of_number(grid.step).at) == TSM_OK ||
           messages_fail(m, "cannot round as %s does: %s", d->format.name, tsm_job_error(job));
}

static const char *storage_name(const destination *d, storage how)
{
    return how.option ? CPLSPrintf("-lco %s", how.option) : d->format.name;
}

bool rounding_check(const destination *d, const source *s, messages *m)
{
    const char *risk = "the distance and topology are certified for the coordinates before that";
    storage how = storage_of(d, s);
    if (how.kind == STORAGE_GRID && d->grid > 0 && !is_multiple(d->grid, how.step))
        return messages_fail(m, "%s rounds to %g, so -precision must be a multiple of that, not %g",
                             storage_name(d, how), how.step, d->grid);
    if ((d->format.traits & FORMAT_LONLAT) && !s->target && !crs_is_lonlat(crs_of_source(s)))
        messages_warn(m, "%s turns coordinates into longitude and latitude; %s", d->format.name,
                      risk);
    else if (how.kind == STORAGE_UNKNOWN || (how.kind == STORAGE_GRID && d->grid == 0))
        messages_warn(m, "%s may round coordinates; %s", storage_name(d, how), risk);
    return true;
}

void rounding_warn_of_hairlines(const destination *d, const source *s, messages *m)
{
    storage how = storage_of(d, s);
    if (how.kind == STORAGE_FINE && d->grid == 0)
        messages_warn(m,
                      "%s rounds the last digits, so the unsmoothed stretches may come to touch "
                      "what they miss by a hair",
                      storage_name(d, how));
}

/* ---- The driver ---- */

/* Powers of two add no rounding of their own. The grid leaves room for later edits: the size of the
 * data on every side. */
static char **options_add_finest_filegdb(char **options, const source *s)
{
    OGREnvelope e = source_extent(s);
    double size = fmax(e.MaxX - e.MinX, e.MaxY - e.MinY);
    if (size == 0)
        return options;
    double cell = ldexp(1, ilogb(fmax(size, 1)) + 1);
    const char *const keys[] = {"XORIGIN", "YORIGIN", "XYSCALE"};
    double values[] = {(floor(e.MinX / cell) - 1) * cell, (floor(e.MinY / cell) - 1) * cell,
                       ldexp(1 / (4 * cell), FILEGDB_BITS)};
    for (int i = 0; i < 3; i++)
        options = CSLSetNameValue(options, keys[i], CPLSPrintf("%.17g", values[i]));
    return options;
}

/* A table's grid divides its bounds, whose middle is put on a round multiple of the step. */
static char **options_add_mapinfo_bounds(char **options, const source *s, double step)
{
    OGREnvelope e = source_extent(s);
    double half = tsm_power_of_ten_below(step * MAPINFO_CELLS), unit = half / 10;
    double x = unit * round((e.MinX + e.MaxX) / 2 / unit),
           y = unit * round((e.MinY + e.MaxY) / 2 / unit);
    return CSLSetNameValue(
        options, "BOUNDS",
        CPLSPrintf("%.15g,%.15g,%.15g,%.15g", x - half, y - half, x + half, y + half));
}

char **rounding_add_options(char **options, const destination *d, const source *s)
{
    storage how = storage_of(d, s);
    if ((d->format.traits & FORMAT_GRID) && !how.option)
        return options_add_finest_filegdb(options, s);
    if (is_new_mapinfo_table(d))
        return options_add_mapinfo_bounds(options, s, how.step);
    if (how.kind == STORAGE_GRID && d->grid > 0 && EQUAL(how.option, "SIGNIFICANT_FIGURES")) {
        char **defaults = CSLTokenizeString(d->format.layer_defaults);
        options = CSLMerge(CSLSetNameValue(options, how.option, NULL), defaults);
        CSLDestroy(defaults);
    }
    return options;
}

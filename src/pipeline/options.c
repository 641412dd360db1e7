#include "pipeline/options.h"

#include "fit/method.h"
#include "shape/form.h"

#include <string.h>

#define BLANKS " \t\r\n"

#define TOLERANCES_PER_MAP_METRE 5000

static const char *method_name(size_t index)
{
    const tsm_method *method = tsm_method_at(index);
    return method ? method->name : NULL;
}

static const char *form_name(size_t index)
{
    const tsm_form *form = tsm_form_at(index);
    return form ? form->name : NULL;
}

static const tsm_option table[] = {
    {"tolerance", "D", LENGTH, offsetof(tsm_options, tolerance), 0, DBL_TRUE_MIN, DBL_MAX, NULL,
     "a finite number greater than 0",
     "How far a line may move: in the unit of its coordinates, in metres on longitude and "
     "latitude, or with a unit, as in 50m, 0.5km or 100ft. Default: half the mean segment length."},
    {"scale", "1:N", MAP_SCALE, offsetof(tsm_options, scale), 0, 1, 1e12, NULL,
     "a map scale such as 1:250000",
     "Sets the tolerance to 0.2 mm on a map of this scale: 50 m at 1:250000."},
    {"max_vertices", "N", COUNT, offsetof(tsm_options, max_vertices), 0, DBL_TRUE_MIN, 1e15, NULL,
     "a whole number or a percentage, greater than 0",
     "In place of a tolerance: finds the least one, within 5%, that gives at most N vertices, or "
     "with 20% that share of the input's. It takes several runs."},
    {"from_raster", "", SWITCH, offsetof(tsm_options, from_raster), 0, 0, 0, NULL, NULL,
     "For polygons or lines that were made from a raster: finds its cells, takes 1.5 of them as "
     "the tolerance unless one is given, moves junctions, and keeps the raster's frame straight."},
    {"move_junctions", "", SWITCH, offsetof(tsm_options, move_junctions), 0, 0, 0, NULL, NULL,
     "Junctions, and the joints of a line that is stored in pieces, may move within the tolerance. "
     "Free ends of lines, points, locked features and kept corners stay."},
    {"keep_zone", "", SWITCH, offsetof(tsm_options, keep_zone), 0, 0, 0, NULL, NULL,
     "Each curve stays nearer to its own input than to any other, so close lines are smoothed "
     "less. Without it, neighbouring lines move together."},
    {"independent", "", SWITCH, offsetof(tsm_options, independent), 0, 0, 0, NULL, NULL,
     "For GPS tracks and bus routes: each line is smoothed by itself, and may come to cross others "
     "or itself. Each polygon stays valid, but its neighbours no longer fit it."},
    {"left", "A", LENGTH, offsetof(tsm_options, left), NAN, -DBL_MAX, DBL_MAX, NULL,
     "a finite number",
     "How far a line may move to the left of its direction. 0 makes it one-sided, and a negative "
     "value keeps it that far to the right. Default: the tolerance."},
    {"right", "B", LENGTH, offsetof(tsm_options, right), NAN, -DBL_MAX, DBL_MAX, NULL,
     "a finite number", "The same for the right. Default: the tolerance."},
    {"outside", "A", LENGTH, offsetof(tsm_options, outside), NAN, -DBL_MAX, DBL_MAX, NULL,
     "a finite number",
     "How far a polygon's boundary may move outwards. With 0 the result lies within the input. "
     "Default: the tolerance."},
    {"inside", "B", LENGTH, offsetof(tsm_options, inside), NAN, -DBL_MAX, DBL_MAX, NULL,
     "a finite number",
     "How far it may move inwards. With 0 the result covers the input, and a negative value keeps "
     "it that far outside. Default: the tolerance."},
    {"clearance", "C", LENGTH, offsetof(tsm_options, clearance), 0, 0, 1e30, NULL,
     "a finite number, 0 or greater",
     "Curves that were this far apart stay so, and closer ones keep half their gap. Default: 0."},
    {"snap", "D", LENGTH, offsetof(tsm_options, snap), 0, 0, 1e30, NULL,
     "a finite number, 0 or greater",
     "Borders of different features that run within this distance of each other become shared "
     "first. Default: 0, none."},
    {"min_area", "A", AREA, offsetof(tsm_options, min_area), NAN, 0, 1e60, NULL,
     "auto or a finite number, 0 or greater",
     "Islands, holes and closed lines smaller than this go first, and a small face of a coverage "
     "joins a neighbour. In square units, as in 500m2, 2ha or 0.5km2, or auto for a square of two "
     "tolerances. Each feature keeps its largest part. Default: 0, none."},
    {"drop_features", "", SWITCH, offsetof(tsm_options, drops_features), 0, 0, 0, NULL, NULL,
     "With min_area, a feature that is too small goes altogether."},
    {"keep_corners", "DEG", NUMBER, offsetof(tsm_options, keep_corners), 0, 0, 180, NULL,
     "a number of degrees from 0 to 180",
     "Corners that turn this much or more, between long straight runs, stay sharp and in place. "
     "Default: 0, none."},
    {"keep_boundary", "", SWITCH, offsetof(tsm_options, keeps_boundary), 0, 0, 0, NULL, NULL,
     "The outer edge of a coverage stays as it is, so that tiles still join."},
    {"keep_area", "", SWITCH, offsetof(tsm_options, keeps_area), 0, 0, 0, NULL, NULL,
     "Each ring keeps its area within 0.1% where there is room."},
    {"through_angle", "DEG", NUMBER, offsetof(tsm_options, through_angle), 55, 0, 90, NULL,
     "a number of degrees from 0 to 90",
     "Two lines that run through a junction with less of a turn share their tangent there; 0 "
     "turns that off. Default: 55."},
    {"as", "FORM", CHOICE, offsetof(tsm_options, form), 0, 0, 0, form_name, NULL,
     "What to write: densified (the spline as a line of many vertices), arcs (circular arcs that "
     "share their tangents) or lines (few straight segments, not smoothed). Default: densified."},
    {"precision", "P", STEP, offsetof(tsm_options, precision), 0, DBL_TRUE_MIN, 1e30, NULL,
     "a grid step greater than 0, or auto",
     "Puts every coordinate on a grid of this step, in the unit of the coordinates, as in 0.01, "
     "and "
     "certifies the rounded result. auto takes a power of ten well below the tolerance. Default: "
     "none."},
    {"max_angle", "DEG", NUMBER, offsetof(tsm_options, max_angle), 12, 0.1, 90, NULL,
     "a number of degrees from 0.1 to 90",
     "The most that the written line turns at one vertex, from 0.1 to 90 degrees. Default: 12."},
    {"method", "NAME", CHOICE, offsetof(tsm_options, method), 0, 0, 0, method_name, NULL,
     "The fitting method. lsq is weighted least squares; topdown is the method of Held and "
     "Kaaser, on a Voronoi diagram; sdm needs the fewest control points, and takes longer; local "
     "adds no inflection, and suits lines that are smooth "
     "already. Default: lsq."},
    TSM_OPTION_THREADS(offsetof(tsm_options, threads)),
};

enum { OPTION_COUNT = sizeof table / sizeof *table };

const char *tsm_option_name(size_t index)
{
    return index < OPTION_COUNT ? table[index].name : NULL;
}

const char *tsm_option_value_name(size_t index)
{
    return index < OPTION_COUNT ? table[index].value_name : NULL;
}

const char *tsm_option_help(size_t index)
{
    return index < OPTION_COUNT ? table[index].help : NULL;
}

const char *tsm_option_kind(size_t index)
{
    if (index >= OPTION_COUNT)
        return NULL;
    switch (table[index].type) {
    case SWITCH:
        return "switch";
    case CHOICE:
        return "choice";
    case WHOLE_NUMBER:
        return "integer";
    case NUMBER:
        return "number";
    default:
        return "quantity";
    }
}

const char *tsm_option_choice(size_t index, size_t word)
{
    return index < OPTION_COUNT && table[index].choice ? table[index].choice(word) : NULL;
}

tsm_options tsm_options_default(void)
{
    tsm_options options = {0};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        tsm_option_store(&options, &table[i], table[i].initial);
    return options;
}

tsm_status tsm_options_set(tsm_options *options, const char *name, const char *value,
                           tsm_error *error)
{
    return tsm_option_set(table, tsm_option_name, options, name, value, error);
}

tsm_status tsm_options_read_own_tolerance(const char *text, tsm_measure *length, tsm_error *error)
{
    static const tsm_option row = {.name = "tolerance",
                                   .type = LENGTH,
                                   .most = DBL_MAX,
                                   .range = "a finite number, 0 or greater"};
    return tsm_option_read(&row, text, length, error);
}

tsm_status tsm_options_convert(const tsm_options *options, tsm_measure *length, const char *name,
                               tsm_error *error)
{
    double unit = tsm_globe_exists(&options->globe) ? 1 : options->unit;
    if (length->unit > 0 && unit == 0)
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "%s needs a coordinate system: without one the unit of the coordinates is "
                        "unknown, and lengths must be bare numbers",
                        name);
    double value = length->unit > 0 ? length->value * (length->unit / unit) : length->value;
    if (isinf(value) || (value == 0 && length->value != 0))
        return TSM_FAIL(error, TSM_ERROR_OPTION, "%s is out of range", name);
    *length = (tsm_measure){value, 0};
    return TSM_OK;
}

/* Turns an area into a bare number too: the unit of its side applies twice. */
static tsm_status resolve_area(tsm_options *options, tsm_error *error)
{
    tsm_measure *area = &options->min_area;
    if (isnan(area->value) && options->drops_features)
        return TSM_FAIL(error, TSM_ERROR_OPTION, "drop_features needs min_area");
    tsm_measure side = {1, area->unit};
    tsm_status status = tsm_options_convert(options, &side, "min_area", error);
    *area = (tsm_measure){isnan(area->value) ? 0 : area->value * side.value * side.value, 0};
    return status;
}

static tsm_status resolve_units(tsm_options *options, tsm_error *error)
{
    tsm_status status = TSM_OK;
    if (options->scale > 0 && options->tolerance.value > 0)
        return TSM_FAIL(error, TSM_ERROR_OPTION, "scale and tolerance say the same: give only one");
    if (options->max_vertices.value > 0 && (options->scale > 0 || options->tolerance.value > 0))
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "max_vertices finds the tolerance, so it cannot go with %s: give only one",
                        options->scale > 0 ? "scale" : "tolerance");
    if (options->scale > 0) {
        options->tolerance = (tsm_measure){options->scale / TOLERANCES_PER_MAP_METRE, 1};
        status = tsm_options_convert(options, &options->tolerance, "scale", error);
        options->scale = 0;
    }
    for (const tsm_option *row = table; row < table + OPTION_COUNT && status == TSM_OK; row++)
        if (row->type == LENGTH || (row->type == STEP && !tsm_globe_exists(&options->globe)))
            status = tsm_options_convert(options, (void *)((char *)options + row->field), row->name,
                                         error);
    return status == TSM_OK ? resolve_area(options, error) : status;
}

/* Whether two sides have different limits. A side without one has the tolerance. If that is still
 * to be derived from the layer, or may vary, it counts as different from any limit. */
static bool sides_differ(const tsm_options *options, tsm_measure a, tsm_measure b)
{
    bool is_known = options->tolerance.value > 0 && !options->has_own_tolerances;
    double tolerance = is_known ? options->tolerance.value : INFINITY;
    return (isnan(a.value) ? tolerance : a.value) != (isnan(b.value) ? tolerance : b.value);
}

bool tsm_options_tell_sides(const tsm_options *options)
{
    return sides_differ(options, options->left, options->right);
}

/* An option that holds each curve in the zone of its input, as the two halves of a phrase. */
typedef struct {
    const char *option, *value;
} zone_keeper;

/* The first such option that is set. Its name is NULL if there is none. */
static zone_keeper find_zone_keeper(const tsm_options *options)
{
    const tsm_method *method = tsm_method_at(options->method);
    if (options->keep_zone)
        return (zone_keeper){"keep_zone", ""};
    if (method->implies_keep_zone)
        return (zone_keeper){"method ", method->name};
    if (tsm_options_tell_sides(options))
        return (zone_keeper){"a difference between left and right", ""};
    if (sides_differ(options, options->inside, options->outside))
        return (zone_keeper){"a difference between inside and outside", ""};
    if (options->clearance.value > 0)
        return (zone_keeper){"clearance", ""};
    return (zone_keeper){options->keeps_zones ? "writing the zones" : NULL, ""};
}

/* The first option that is set and is about a line's neighbours, or NULL. */
static const char *find_neighbourly(const tsm_options *o)
{
    return o->from_raster                            ? "from_raster"
           : o->move_junctions                       ? "move_junctions"
           : o->keeps_boundary                       ? "keep_boundary"
           : o->snap.value > 0                       ? "snap"
           : o->clearance.value > 0                  ? "clearance"
           : tsm_method_at(o->method)->needs_outline ? "a method that needs the zones"
           : o->keeps_zones                          ? "writing the zones"
                                                     : NULL;
}

tsm_status tsm_options_resolve(tsm_options *options, tsm_error *error)
{
    tsm_status status = resolve_units(options, error);
    if (status != TSM_OK)
        return status;
    if (options->precision.value != 0 && tsm_form_at(options->form)->has_arcs)
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "precision cannot go with arcs: rounded, they would no longer share their "
                        "tangents");
    if (options->independent && find_neighbourly(options))
        return TSM_FAIL(error, TSM_ERROR_OPTION,
                        "independent cannot go with %s: it looks at no other feature",
                        find_neighbourly(options));
    options->move_junctions |= options->from_raster;
    zone_keeper keeper = find_zone_keeper(options);
    if (!options->move_junctions || !keeper.option)
        return TSM_OK;
    return TSM_FAIL(error, TSM_ERROR_OPTION,
                    "%s cannot go with %s%s%s: one moves junctions and the other holds them",
                    options->from_raster ? "from_raster" : "move_junctions", keeper.option,
                    keeper.value, options->keep_zone ? "" : ", which implies keep_zone");
}

bool tsm_options_relaxes(const tsm_options *options)
{
    bool smooths = tsm_form_at(options->form)->step != NULL;
    return !find_zone_keeper(options).option && (smooths || options->move_junctions);
}

/* A curve can be held to a tangent only where its line has been relaxed, and only by the default
 * method. Keeping an area would move it off again, and a spline is handed out in one piece. */
tsm_cut_rule tsm_options_cut_rule(const tsm_options *options)
{
    const tsm_form *form = tsm_form_at(options->form);
    if (find_zone_keeper(options).option || options->method != 0 || options->keeps_area ||
        options->from_raster || options->keeps_splines)
        return (tsm_cut_rule){.least_tolerance = INFINITY};
    bool has_least = form->has_arcs && !tsm_globe_exists(&options->globe);
    return (tsm_cut_rule){has_least ? TSM_LEAST_TOLERANCE_TO_MOVE_ARCS : 0, !form->step,
                          options->has_own_tolerances && options->tolerance.value == 0};
}

/* Whether the option's effect at a place depends only on the paths near it. */
static bool works_on_tiles(const char *name)
{
    static const char *const names[] = {
        "tolerance", "scale",  "move_junctions", "keep_zone", "keep_corners", "through_angle", "as",
        "max_angle", "method", "precision",      "threads",   "min_area",     "drop_features"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static bool is_set(const tsm_options *options, const tsm_option *row)
{
    tsm_options reset;
    memcpy(&reset, options, sizeof reset);
    tsm_option_store(&reset, row, row->initial);
    return memcmp(&reset, options, sizeof reset) != 0; /* NOLINT(*memory-comparison, cert-*) */
}

tsm_status tsm_options_check_for_tiles(const tsm_options *options, tsm_error *error)
{
    const tsm_method *method = tsm_method_at(options->method);
    const char *refused = method->needs_outline                  ? method->name
                          : options->precision.value == TSM_AUTO ? "precision auto"
                          : options->keeps_splines               ? "keeping the splines"
                          : options->keeps_zones                 ? "keeping the zones"
                                                                 : NULL;
    for (const tsm_option *row = table; !refused && row < table + OPTION_COUNT; row++)
        if (!works_on_tiles(row->name) && is_set(options, row))
            refused = row->name;
    return refused
               ? TSM_FAIL(error, TSM_ERROR_OPTION,
                          "%s does not work on tiles: it needs the whole layer in memory", refused)
               : TSM_OK;
}

tsm_status tsm_options_parse(tsm_options *options, const char *text, tsm_error *error)
{
    size_t size = strlen(text) + 1;
    char *copy = tsm_alloc(size, 1), *rest = NULL;
    if (!copy)
        return TSM_ERROR_MEMORY;
    memcpy(copy, text, size);
    tsm_options changed = *options;
    tsm_status status = TSM_OK;
    for (char *word = strtok_r(copy, BLANKS, &rest); word && status == TSM_OK;
         word = strtok_r(NULL, BLANKS, &rest)) {
        char *equals = strchr(word, '=');
        if (!equals) {
            status =
                TSM_FAIL(error, TSM_ERROR_OPTION, "'%.40s' is not of the form name=value", word);
            break;
        }
        *equals = '\0';
        status = tsm_options_set(&changed, word, equals + 1, error);
    }
    if (status == TSM_OK)
        *options = changed;
    free(copy);
    return status;
}

/* PROJ reads the definitions, as it does for the command, so both get the same numbers. */
#include "crs.h"

#include <executor/spi.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>

#include <math.h>
#include <proj.h>

/* Destroys `crs`, and returns it without its heights and datum shift. */
static PJ *horizontal_part(PJ_CONTEXT *context, PJ *crs)
{
    while (crs) {
        PJ_TYPE type = proj_get_type(crs);
        if (type != PJ_TYPE_BOUND_CRS && type != PJ_TYPE_COMPOUND_CRS)
            break;
        PJ *part = type == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context, crs)
                                             : proj_crs_get_sub_crs(context, crs, 0);
        proj_destroy(crs);
        crs = part;
    }
    return crs;
}

/* In metres or radians; 0 if there is none. */
static double axis_unit(PJ_CONTEXT *context, const PJ *crs)
{
    double unit = 0;
    PJ *axes = proj_crs_get_coordinate_system(context, crs);
    if (axes)
        proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &unit, NULL, NULL, NULL);
    proj_destroy(axes);
    return unit;
}

static crs_units units_of(PJ_CONTEXT *context, const PJ *crs)
{
    PJ_TYPE type = proj_get_type(crs);
    if (type != PJ_TYPE_GEOGRAPHIC_2D_CRS && type != PJ_TYPE_GEOGRAPHIC_3D_CRS)
        return (crs_units){.metres_per_unit = axis_unit(context, crs)};
    crs_units units = {.degrees_per_unit = axis_unit(context, crs) * (180 / M_PI)};
    PJ *ellipsoid = proj_get_ellipsoid(context, crs);
    if (ellipsoid)
        proj_ellipsoid_get_parameters(context, ellipsoid, &units.semi_major, NULL, NULL,
                                      &units.inverse_flattening);
    proj_destroy(ellipsoid);
    return units;
}

static void ignore_message(void *data, int level, const char *message)
{
    (void)data, (void)level, (void)message;
}

/* Nothing here may raise an error, which would leave PROJ's objects behind. */
static bool parse(const char *definition, crs_units *units)
{
    PJ_CONTEXT *context = proj_context_create();
    if (!context)
        return false;
    proj_log_func(context, NULL, ignore_message);
    PJ *crs = horizontal_part(context, proj_create(context, definition));
    bool is_crs = crs && proj_is_crs(crs);
    if (is_crs)
        *units = units_of(context, crs);
    proj_destroy(crs);
    proj_context_destroy(context);
    return is_crs;
}

/* Parsing takes milliseconds, so the backend remembers its last definition. */
static bool parse_cached(const char *definition, crs_units *units)
{
    static char *last_definition;
    static crs_units last_units;
    if (last_definition && strcmp(last_definition, definition) == 0) {
        *units = last_units;
        return true;
    }
    if (!parse(definition, units))
        return false;
    char *copy = MemoryContextStrdup(TopMemoryContext, definition);
    if (last_definition)
        pfree(last_definition);
    last_definition = copy;
    last_units = *units;
    return true;
}

static bool is_blank(const char *text)
{
    return !text || !text[strspn(text, " \t\r\n")];
}

static crs_units read_row(HeapTuple row, TupleDesc columns, int32 srid)
{
    const char *wkt = SPI_getvalue(row, columns, 1), *proj = SPI_getvalue(row, columns, 2);
    crs_units units = {0};
    if ((is_blank(wkt) && is_blank(proj)) || (!is_blank(wkt) && parse_cached(wkt, &units)) ||
        (!is_blank(proj) && parse_cached(psprintf("%s +type=crs", proj), &units)))
        return units;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the definition of SRID %d in spatial_ref_sys cannot be read", srid),
            errhint("With ST_SetSRID(geom, 0) the coordinates are taken as planar."));
}

crs_units crs_look_up(Oid schema, int32 srid)
{
    crs_units units = {0};
    if (srid == 0)
        return units;
    if (SPI_connect() != SPI_OK_CONNECT)
        elog(ERROR, "SPI_connect failed");
    const char *query = psprintf("SELECT srtext, proj4text FROM %s.spatial_ref_sys "
                                 "WHERE srid OPERATOR(pg_catalog.=) %d",
                                 quote_identifier(get_namespace_name(schema)), srid);
    if (SPI_execute(query, true, 1) != SPI_OK_SELECT)
        elog(ERROR, "cannot read spatial_ref_sys");
    if (SPI_processed > 0)
        units = read_row(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, srid);
    SPI_finish();
    return units;
}

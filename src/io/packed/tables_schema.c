/* Fields and geometry columns. */
#include "io/packed/tables.h"

#include <cpl_conv.h>
#include <limits.h>
#include <ogr_srs_api.h>

/* What an older GDAL cannot have is written as absent, and passed over in reading. */
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 2, 0)
#define OGR_Fld_GetAlternativeNameRef(field) ""
#define OGR_Fld_SetAlternativeName(field, name) (void)(name)
#define OGR_Fld_IsUnique(field) false
#define OGR_Fld_SetUnique(field, is_unique) (void)(is_unique)
#endif
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 3, 0)
#define OGR_Fld_GetDomainName(field) ""
#define OGR_Fld_SetDomainName(field, name) (void)(name)
#endif
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 4, 0)
#define OSRGetCoordinateEpoch(crs) 0
#define OSRSetCoordinateEpoch(crs, epoch) (void)(epoch)
#endif
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 7, 0)
#define OGR_Fld_GetComment(field) ""
#define OGR_Fld_SetComment(field, comment) (void)(comment)
#endif

enum { MOST_AXES = 4 };

/* Both directions fill in a copy, and a reader adds that to the layer. */
void tables_serialize_field(archive *a, OGRFieldDefnH field, OGRLayerH owner)
{
    OGRFieldDefnH copy = OGR_Fld_Create("", OFTString), from = field ? field : copy;
    OGR_Fld_SetName(copy, archive_text(a, OGR_Fld_GetNameRef(from)));
    OGR_Fld_SetType(copy, archive_integer(a, OGR_Fld_GetType(from), 0, OFTMaxType));
    int subtype = archive_integer(a, OGR_Fld_GetSubType(from), 0, INT_MAX);
    OGR_Fld_SetSubType(copy, subtype <= OFSTMaxSubType ? subtype : OFSTNone);
    OGR_Fld_SetWidth(copy, archive_integer(a, OGR_Fld_GetWidth(from), 0, INT_MAX));
    OGR_Fld_SetPrecision(copy, archive_integer(a, OGR_Fld_GetPrecision(from), INT_MIN, INT_MAX));
    OGR_Fld_SetNullable(copy, archive_flag(a, OGR_Fld_IsNullable(from)));
    OGR_Fld_SetUnique(copy, archive_flag(a, OGR_Fld_IsUnique(from)));
    const char *initial = archive_text(a, OGR_Fld_GetDefault(from));
    OGR_Fld_SetDefault(copy, *initial ? initial : NULL);
    OGR_Fld_SetAlternativeName(copy, archive_text(a, OGR_Fld_GetAlternativeNameRef(from)));
    OGR_Fld_SetDomainName(copy, archive_text(a, OGR_Fld_GetDomainName(from)));
    OGR_Fld_SetComment(copy, archive_text(a, OGR_Fld_GetComment(from)));
    if (a->is_reading && !a->failed)
        archive_require(a, OGR_L_CreateField(owner, copy, FALSE) == OGRERR_NONE);
    OGR_Fld_Destroy(copy);
}

/* Which axis of the CRS each coordinate is, counted from 1; negative if it runs the other way. */
static void axes_serialize(archive *a, OGRSpatialReferenceH crs)
{
    int count = 0, axes[MOST_AXES];
    const int *given = a->is_reading ? NULL : OSRGetDataAxisToSRSAxisMapping(crs, &count);
    count = archive_integer(a, count, 2, MOST_AXES);
    for (int i = 0; i < count && i < MOST_AXES; i++) {
        axes[i] = archive_integer(a, given ? given[i] : 0, -count, count);
        archive_require(a, axes[i] != 0);
    }
    if (a->is_reading && !a->failed)
        OSRSetDataAxisToSRSAxisMapping(crs, count, axes);
}

/* Returns a reader's new CRS, for OSRRelease(), or NULL. */
static OGRSpatialReferenceH crs_serialize(archive *a, OGRSpatialReferenceH crs)
{
    const char *const options[] = {"FORMAT=WKT2_2018", NULL};
    char *given = NULL;
    if (crs)
        archive_require(a, OSRExportToWktEx(crs, &given, options) == OGRERR_NONE);
    char *wkt = (char *)archive_text(a, given);
    if (a->is_reading && *wkt) {
        crs = OSRNewSpatialReference(NULL);
        archive_require(a, OSRImportFromWkt(crs, &wkt) == OGRERR_NONE);
    }
    CPLFree(given);
    if (crs) {
        axes_serialize(a, crs);
        double epoch = archive_real(a, OSRGetCoordinateEpoch(crs));
        if (a->is_reading)
            OSRSetCoordinateEpoch(crs, epoch);
    }
    return a->is_reading ? crs : NULL;
}

void tables_serialize_column(archive *a, const column *c, OGRLayerH owner)
{
    OGRwkbGeometryType given = c ? OGR_GFld_GetType(c->definition) : wkbUnknown;
    const char *name = archive_text(a, c ? OGR_GFld_GetNameRef(c->definition) : NULL);
    int type = archive_integer(a, wkbFlatten(given), wkbUnknown, wkbTriangle);
    bool has_z = archive_flag(a, OGR_GT_HasZ(given));
    bool has_m = archive_flag(a, OGR_GT_HasM(given));
    bool is_nullable = archive_flag(a, c && OGR_GFld_IsNullable(c->definition));
    OGRSpatialReferenceH crs = crs_serialize(a, c ? c->crs : NULL);
    if (a->is_reading && !a->failed) {
        OGRGeomFieldDefnH field = OGR_GFld_Create(name, OGR_GT_SetModifier(type, has_z, has_m));
        OGR_GFld_SetNullable(field, is_nullable);
        OGR_GFld_SetSpatialRef(field, crs);
        archive_require(a, OGR_L_CreateGeomField(owner, field, FALSE) == OGRERR_NONE);
        OGR_GFld_Destroy(field);
    }
    if (crs)
        OSRRelease(crs);
}

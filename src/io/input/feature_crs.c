#include "io/input/feature_crs.h"

#include "io/crs/crs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdint.h>

#define SRID_PREFIX "SRID="

/* EWKB starts with a byte for its order, four for its type and flags, and four for the SRID. */
enum { EWKB_HEAD_BYTES = 9, EWKB_HAS_SRID = 0x20000000 };

OGRGeometryH feature_crs_parse_ewkt(const char *text)
{
    char *wkt = STARTS_WITH_CI(text, SRID_PREFIX) ? strchr(text, ';') : NULL;
    OGRGeometryH geometry = NULL;
    if (wkt++)
        OGR_G_CreateFromWkt(&wkt, NULL, &geometry);
    return geometry;
}

static uint32_t word_read(const GByte *bytes, bool is_little_endian)
{
    uint32_t word = 0;
    for (int i = 0; i < 4; i++)
        word = word << 8 | bytes[is_little_endian ? 3 - i : i];
    return word;
}

int feature_crs_srid(const char *text)
{
    if (STARTS_WITH_CI(text, SRID_PREFIX))
        return (int)strtol(text + strlen(SRID_PREFIX), NULL, 10);
    char head[2 * EWKB_HEAD_BYTES + 1];
    snprintf(head, sizeof head, "%.*s", 2 * EWKB_HEAD_BYTES, text);
    if (strspn(head, "0123456789ABCDEFabcdef") < sizeof head - 1)
        return 0;
    int size;
    GByte *bytes = CPLHexToBinary(head, &size);
    int srid =
        word_read(bytes + 1, bytes[0]) & EWKB_HAS_SRID ? (int)word_read(bytes + 5, bytes[0]) : 0;
    CPLFree(bytes);
    return srid;
}

static bool crs_has_code(OGRSpatialReferenceH crs, int code)
{
    const char *own = crs ? OSRGetAuthorityCode(crs, NULL) : NULL;
    return own && strtol(own, NULL, 10) == code;
}

/* PostGIS numbers ESRI's systems as ESRI does. Returns NULL if the code is unknown. */
static OGRSpatialReferenceH crs_of_srid(int srid)
{
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    bool is_known = OSRImportFromEPSG(crs, srid) == OGRERR_NONE ||
                    OSRSetFromUserInput(crs, CPLSPrintf("ESRI:%d", srid)) == OGRERR_NONE;
    CPLPopErrorHandler();
    if (!is_known)
        OSRRelease(crs);
    return is_known ? crs : NULL;
}

const char *feature_crs_adopt(column *c, int srid, OGRGeometryH geometry)
{
    OGRSpatialReferenceH own = srid > 0 ? NULL : OGR_G_GetSpatialReference(geometry);
    if (srid > 0 ? crs_has_code(c->crs, srid)
                 : !own || own == c->crs || c->crs != c->crs_of_features)
        return NULL;
    if (own)
        OSRReference(own);
    else if (!(own = crs_of_srid(srid)))
        return CPLSPrintf("its SRID %d is no CRS that GDAL knows: give one with -a_srs", srid);
    if (!c->crs) {
        c->crs = c->crs_of_features = own;
        return NULL;
    }
    const char *cause =
        crs_is_same(own, c->crs)
            ? NULL
            : CPLSPrintf(
                  "it is in %s, but the layer is in %s: bring the features into one CRS first",
                  crs_name(own), crs_name(c->crs));
    OSRRelease(own);
    return cause;
}

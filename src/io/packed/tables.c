#include "io/packed/tables.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#define ENCODING_KEY "SOURCE_ENCODING"
#define ENCODING_DOMAIN "SHAPEFILE"

/* ---- Rows ---- */

static void values_serialize(archive *a, const layer *l, OGRFeatureH feature)
{
    for (int i = 0; i < OGR_F_GetFieldCount(feature) && !a->failed; i++) {
        OGRField value = *OGR_F_GetRawFieldRef(feature, i);
        void *list =
            archive_value(a, OGR_Fld_GetType(OGR_FD_GetFieldDefn(l->definition, i)), &value);
        if (a->is_reading && !a->failed && !OGR_RawField_IsUnset(&value))
            OGR_F_SetFieldRaw(feature, i, &value);
        CPLFree(list);
    }
}

/* Writes or reads a number as its step from the last, which is mostly the same step. The arithmetic
 * wraps round. */
static uint64_t step_serialize(archive *a, uint64_t last, uint64_t value)
{
    return last + (uint64_t)archive_signed(a, (int64_t)(value - last));
}

static void rows_serialize(archive *a, layer *l, size_t slot_count)
{
    uint64_t fid = 0, slot = 0;
    int count = archive_count(a, l->row_count);
    for (int i = 0; i < count && !a->failed; i++) {
        row r = a->is_reading ? (row){.feature = OGR_F_Create(l->definition)} : l->rows[i];
        if (!archive_require(a, r.feature != NULL))
            return;
        fid = step_serialize(a, fid, (uint64_t)OGR_F_GetFID(r.feature));
        slot = step_serialize(a, slot, r.slot);
        const char *style = archive_text(a, OGR_F_GetStyleString(r.feature));
        values_serialize(a, l, r.feature);
        if (!a->is_reading)
            continue;
        OGR_F_SetFID(r.feature, (GIntBig)fid);
        if (*style)
            OGR_F_SetStyleString(r.feature, style);
        if (!archive_require(a,
                             slot <= slot_count && (size_t)l->column_count <= slot_count - slot) ||
            !archive_require(a, layer_append(l, r.feature, (size_t)slot)))
            OGR_F_Destroy(r.feature);
    }
}

/* ---- Layers ---- */

static void metadata_serialize(archive *a, OGRLayerH handle)
{
    CSLConstList given = a->is_reading ? NULL : GDALGetMetadata(handle, NULL);
    int count = archive_count(a, (size_t)CSLCount(given));
    const char **items = CPLCalloc((size_t)count + 1, sizeof *items);
    for (int i = 0; i < count; i++)
        items[i] = archive_text(a, given ? given[i] : NULL);
    const char *encoding =
        archive_text(a, GDALGetMetadataItem(handle, ENCODING_KEY, ENCODING_DOMAIN));
    if (a->is_reading) {
        GDALSetMetadata(handle, (CSLConstList)items, NULL);
        GDALSetMetadataItem(handle, ENCODING_KEY, encoding, ENCODING_DOMAIN);
    }
    CPLFree(items);
}

static void definition_serialize(archive *a, const layer *l, OGRLayerH handle)
{
    OGRFeatureDefnH definition = a->is_reading ? OGR_L_GetLayerDefn(handle) : l->definition;
    int fields = archive_count(a, (size_t)OGR_FD_GetFieldCount(definition));
    for (int i = 0; i < fields && !a->failed; i++)
        tables_serialize_field(a, a->is_reading ? NULL : OGR_FD_GetFieldDefn(definition, i),
                               handle);
    int columns = archive_count(a, (size_t)l->column_count);
    for (int i = 0; i < columns && !a->failed; i++)
        tables_serialize_column(a, a->is_reading ? NULL : &l->columns[i], handle);
}

/* Writes or reads what was learnt in reading the original source. */
static void findings_serialize(archive *a, layer *l)
{
    const char *fid_column = archive_text(a, l->fid_column);
    if (a->is_reading) {
        CPLFree(l->fid_column);
        l->fid_column = CPLStrdup(fid_column);
    }
    l->unknown_encoding = archive_flag(a, l->unknown_encoding);
    int last_field = OGR_FD_GetFieldCount(l->definition) - 1;
    for (int i = 0; i < l->column_count; i++)
        l->columns[i].text_field = archive_integer(a, l->columns[i].text_field, -1, last_field);
}

static void layer_serialize(archive *a, source *s, int index, size_t slot_count)
{
    layer *l = &s->layers[index];
    const char *name = archive_text(a, l->name);
    OGRLayerH handle =
        a->is_reading ? GDALDatasetCreateLayer(s->dataset, name, NULL, wkbNone, NULL) : l->handle;
    if (!archive_require(a, handle != NULL))
        return;
    metadata_serialize(a, handle);
    definition_serialize(a, l, handle);
    if (a->is_reading)
        layer_init(&s->layers[s->layer_count++], s->dataset, handle);
    findings_serialize(a, l);
    rows_serialize(a, l, slot_count);
}

/* ---- The source ---- */

static char **domains_list(const source *s)
{
    char **names = NULL;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < OGR_FD_GetFieldCount(l->definition); i++) {
            const char *name = OGR_Fld_GetDomainName(OGR_FD_GetFieldDefn(l->definition, i));
            if (*name && CSLFindStringCaseSensitive(names, name) < 0 &&
                GDALDatasetGetFieldDomain(s->dataset, name))
                names = CSLAddString(names, name);
        }
    }
#else
    (void)s;
#endif
    return names;
}

void tables_serialize(archive *a, source *s, size_t slot_count)
{
    char **names = a->is_reading ? NULL : domains_list(s);
    int domains = archive_count(a, (size_t)CSLCount(names));
    for (int i = 0; i < domains && !a->failed; i++)
        tables_serialize_domain(a, s->dataset, names ? names[i] : NULL);
    CSLDestroy(names);

    int layers = archive_count(a, (size_t)s->layer_count);
    if (a->is_reading && archive_require(a, layers > 0))
        s->layers = VSICalloc((size_t)layers, sizeof *s->layers);
    for (int i = 0; i < layers && archive_require(a, s->layers != NULL); i++)
        layer_serialize(a, s, i, slot_count);
    archive_require(a, !a->is_reading || a->position == a->bytes.count);
}

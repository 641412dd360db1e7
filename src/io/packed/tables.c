#include "io/packed/tables.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#define ENCODING_KEY "SOURCE_ENCODING"
#define ENCODING_DOMAIN "SHAPEFILE"

/* ---- Rows ---- */

static void values_code(tape *t, const layer *l, OGRFeatureH feature)
{
    for (int i = 0; i < OGR_F_GetFieldCount(feature) && !t->failed; i++) {
        OGRField value = *OGR_F_GetRawFieldRef(feature, i);
        void *list = tape_value(t, OGR_Fld_GetType(OGR_FD_GetFieldDefn(l->definition, i)), &value);
        if (t->is_reading && !t->failed && !OGR_RawField_IsUnset(&value))
            OGR_F_SetFieldRaw(feature, i, &value);
        CPLFree(list);
    }
}

/* As a step from the last, which is mostly the same step. The arithmetic wraps round. */
static uint64_t step_code(tape *t, uint64_t last, uint64_t value)
{
    return last + (uint64_t)tape_signed(t, (int64_t)(value - last));
}

static void rows_code(tape *t, layer *l, size_t slot_count)
{
    uint64_t fid = 0, slot = 0;
    int count = tape_count(t, l->row_count);
    for (int i = 0; i < count && !t->failed; i++) {
        row r = t->is_reading ? (row){OGR_F_Create(l->definition), 0} : l->rows[i];
        if (!tape_require(t, r.feature != NULL))
            return;
        fid = step_code(t, fid, (uint64_t)OGR_F_GetFID(r.feature));
        slot = step_code(t, slot, r.slot);
        const char *style = tape_text(t, OGR_F_GetStyleString(r.feature));
        values_code(t, l, r.feature);
        if (!t->is_reading)
            continue;
        OGR_F_SetFID(r.feature, (GIntBig)fid);
        if (*style)
            OGR_F_SetStyleString(r.feature, style);
        if (!tape_require(t, slot <= slot_count && (size_t)l->column_count <= slot_count - slot) ||
            !tape_require(t, layer_append(l, r.feature, (size_t)slot)))
            OGR_F_Destroy(r.feature);
    }
}

/* ---- Layers ---- */

static void metadata_code(tape *t, OGRLayerH handle)
{
    CSLConstList given = t->is_reading ? NULL : GDALGetMetadata(handle, NULL);
    int count = tape_count(t, (size_t)CSLCount(given));
    const char **items = CPLCalloc((size_t)count + 1, sizeof *items);
    for (int i = 0; i < count; i++)
        items[i] = tape_text(t, given ? given[i] : NULL);
    const char *encoding = tape_text(t, GDALGetMetadataItem(handle, ENCODING_KEY, ENCODING_DOMAIN));
    if (t->is_reading) {
        GDALSetMetadata(handle, (CSLConstList)items, NULL);
        GDALSetMetadataItem(handle, ENCODING_KEY, encoding, ENCODING_DOMAIN);
    }
    CPLFree(items);
}

static void definition_code(tape *t, const layer *l, OGRLayerH handle)
{
    OGRFeatureDefnH definition = t->is_reading ? OGR_L_GetLayerDefn(handle) : l->definition;
    int fields = tape_count(t, (size_t)OGR_FD_GetFieldCount(definition));
    for (int i = 0; i < fields && !t->failed; i++)
        tables_code_field(t, t->is_reading ? NULL : OGR_FD_GetFieldDefn(definition, i), handle);
    int columns = tape_count(t, (size_t)l->column_count);
    for (int i = 0; i < columns && !t->failed; i++)
        tables_code_column(t, t->is_reading ? NULL : &l->columns[i], handle);
}

/* What reading the original source found out. */
static void findings_code(tape *t, layer *l)
{
    const char *fid_column = tape_text(t, l->fid_column);
    if (t->is_reading) {
        CPLFree(l->fid_column);
        l->fid_column = CPLStrdup(fid_column);
    }
    l->unknown_encoding = tape_flag(t, l->unknown_encoding);
    int last_field = OGR_FD_GetFieldCount(l->definition) - 1;
    for (int i = 0; i < l->column_count; i++)
        l->columns[i].text_field = tape_integer(t, l->columns[i].text_field, -1, last_field);
}

static void layer_code(tape *t, source *s, int index, size_t slot_count)
{
    layer *l = &s->layers[index];
    const char *name = tape_text(t, l->name);
    OGRLayerH handle =
        t->is_reading ? GDALDatasetCreateLayer(s->dataset, name, NULL, wkbNone, NULL) : l->handle;
    if (!tape_require(t, handle != NULL))
        return;
    metadata_code(t, handle);
    definition_code(t, l, handle);
    if (t->is_reading)
        layer_init(&s->layers[s->layer_count++], handle, false);
    findings_code(t, l);
    rows_code(t, l, slot_count);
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

void tables_code(tape *t, source *s, size_t slot_count)
{
    char **names = t->is_reading ? NULL : domains_list(s);
    int domains = tape_count(t, (size_t)CSLCount(names));
    for (int i = 0; i < domains && !t->failed; i++)
        tables_code_domain(t, s->dataset, names ? names[i] : NULL);
    CSLDestroy(names);

    int layers = tape_count(t, (size_t)s->layer_count);
    if (t->is_reading && tape_require(t, layers > 0))
        s->layers = VSICalloc((size_t)layers, sizeof *s->layers);
    for (int i = 0; i < layers && tape_require(t, s->layers != NULL); i++)
        layer_code(t, s, i, slot_count);
    tape_require(t, !t->is_reading || t->position == t->bytes.count);
}

#include "io/packed/attachment.h"

#include "io/format.h"
#include "io/packed/tables.h"

#include <cpl_conv.h>

#define TABLES_TAG "OGR1"

bool attachment_wrap(archive *attachment, const void *tables, size_t size)
{
    size_t deflated_size = 0;
    void *deflated = CPLZLibDeflate(tables, size, -1, NULL, 0, &deflated_size);
    archive_text(attachment, TABLES_TAG);
    archive_number(attachment, size);
    if (archive_require(attachment, deflated != NULL))
        archive_block(attachment, deflated, deflated_size);
    VSIFree(deflated);
    return !attachment->failed;
}

bool attachment_make(archive *attachment, source *s)
{
    archive tables = {0};
    tables_serialize(&tables, s, 0);
    bool ok = !tables.failed && attachment_wrap(attachment, tables.bytes.at, tables.bytes.count);
    free(tables.bytes.at);
    return ok;
}

/* Deflate spends two bits or more on 258 bytes. */
enum { MOST_INFLATION = 1032 };

static bool tables_inflate(archive *tables, archive *attachment)
{
    uint64_t size = archive_number(attachment, 0);
    size_t deflated = attachment->bytes.count - attachment->position;
    return !attachment->failed && size > 0 && size / MOST_INFLATION <= deflated &&
           size < SIZE_MAX && TSM_RESERVE(tables->bytes, (size_t)size) &&
           CPLZLibInflate(archive_block(attachment, NULL, deflated), deflated, tables->bytes.at,
                          (size_t)size, &tables->bytes.count) &&
           tables->bytes.count == size;
}

static bool tables_load(source *s, archive *attachment, size_t slot_count, messages *m)
{
    archive tables = {.is_reading = true};
    if (archive_require(&tables, tables_inflate(&tables, attachment)))
        tables_serialize(&tables, s, slot_count);
    free(tables.bytes.at);
    return (!tables.failed && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot read %s: the file's tables are damaged", s->name);
}

/* For a file that was made through the library: one layer, without fields or CRS. */
static bool tables_make_default(source *s, size_t slot_count, messages *m)
{
    OGRLayerH handle = GDALDatasetCreateLayer(s->dataset, "features", NULL, wkbUnknown, NULL);
    if (!handle)
        return messages_fail(m, "cannot make a layer in memory");
    s->layers = CPLCalloc(1, sizeof *s->layers);
    layer_init(&s->layers[s->layer_count++], s->dataset, handle);
    for (size_t i = 0; i < slot_count; i++) {
        OGRFeatureH feature = OGR_F_Create(s->layers->definition);
        if (!feature || !layer_append(s->layers, feature, i)) {
            OGR_F_Destroy(feature);
            return messages_fail(m, "out of memory");
        }
        OGR_F_SetFID(feature, (GIntBig)i);
    }
    return true;
}

bool attachment_load(source *s, tsm_unpack *unpack, messages *m)
{
    const unsigned char *bytes;
    size_t size, slot_count = (size_t)tsm_unpack_figure(unpack, "features");
    if (tsm_unpack_attachment(unpack, &bytes, &size) != TSM_OK)
        return messages_fail(m, "%s", tsm_unpack_error(unpack));
    s->dataset = format_create_in_memory(m);
    if (!s->dataset)
        return false;
    s->driver = GDALGetDatasetDriver(s->dataset);
    archive attachment = {.bytes = {(unsigned char *)bytes, size, size}, .is_reading = true};
    if (size > 0 && strcmp(archive_text(&attachment, NULL), TABLES_TAG) == 0)
        return tables_load(s, &attachment, slot_count, m);
    if (size > 0)
        messages_warn(m, "%s carries %zu bytes of another program's, which are left out", s->name,
                      size);
    return tables_make_default(s, slot_count, m);
}

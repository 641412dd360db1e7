#include "io/packed/packed.h"

#include "base/array.h"
#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/input/source_open.h"
#include "io/packed/attachment.h"
#include "io/result.h"

#include <cpl_conv.h>
#include <errno.h>

/* The output's layers are declared by what their geometries are. */
static bool layer_observe(layer *l, store geometries, messages *m)
{
    for (size_t k = 0; k < l->row_count; k++) {
        const row *r = &l->rows[k];
        for (int i = 0; i < l->column_count; i++) {
            OGRGeometryH geometry;
            const char *cause = result_geometry(geometries, r->slot + (size_t)i, &geometry);
            if (cause)
                return layer_fail(l, r->feature, cause, m);
            if (geometry)
                column_observe(&l->columns[i], geometry);
            OGR_G_DestroyGeometry(geometry);
        }
    }
    return true;
}

static bool file_read(const char *name, tsm_unpack *unpack, size_t *size, messages *m)
{
    errno = EISDIR;
    VSILFILE *file = path_is_folder(name) ? NULL : VSIFOpenL(name, "rb");
    if (!file)
        return messages_fail_errno(m, "cannot read %s", name);
    enum { BLOCK_SIZE = 1 << 16 };
    TSM_ARRAY(unsigned char) bytes = {0};
    size_t got = BLOCK_SIZE;
    while (got == BLOCK_SIZE && TSM_RESERVE(bytes, bytes.count + BLOCK_SIZE)) {
        got = VSIFReadL(bytes.at + bytes.count, 1, BLOCK_SIZE, file);
        bytes.count += got;
    }
    bool ok = got < BLOCK_SIZE || messages_fail(m, "cannot read %s: out of memory", name);
    VSIFCloseL(file);
    if (ok && tsm_unpack_open(unpack, bytes.at, bytes.count) != TSM_OK)
        ok = messages_fail(m, "cannot read %s: %s", name, tsm_unpack_error(unpack));
    *size = bytes.count;
    free(bytes.at);
    return ok;
}

bool packed_open(source *s, const source_options *options, tsm_unpack *unpack, size_t *size,
                 messages *m)
{
    *s = (source){.name = options->name, .options = *options};
    if (!file_read(s->name, unpack, size, m) || !attachment_load(s, unpack, m) ||
        !source_keep_layers(s, options->layer_names, m))
        return false;
    s->files = source_list_files(s);
    for (int i = 0; i < s->layer_count; i++) {
        if (!layer_observe(&s->layers[i], store_of_unpack(unpack), m))
            return false;
    }
    return true;
}

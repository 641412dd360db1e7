#include "io/packed/packed.h"

#include "io/output/files.h"
#include "io/packed/attachment.h"

#include <stdio.h>

bool packed_plan(destination *d, const destination_options *options, const source *s, messages *m)
{
    static const format packed = {NULL, "a packed file", FORMAT_CONTAINER, ""};
    *d = (destination){.options = options, .label = options->name, .format = packed};
    if (STARTS_WITH(options->name, "/vsi"))
        return messages_fail(m, "cannot pack into %s: write a local file and copy it", d->label);
    return files_plan(d, options->name, s, m);
}

/* The source may be thrown away on the strength of this file, so it must be known to open. */
static bool file_reads_back(const char *label, const unsigned char *bytes, size_t size, messages *m)
{
    source copy = {.name = label};
    tsm_unpack *unpack = tsm_unpack_new();
    bool ok = tsm_unpack_open(unpack, bytes, size) == TSM_OK
                  ? attachment_load(&copy, unpack, m)
                  : messages_fail(m, "cannot read %s back: %s", label, tsm_unpack_error(unpack));
    source_close(&copy);
    tsm_unpack_free(unpack);
    return ok;
}

static bool file_write(const char *path, const unsigned char *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    bool written = fwrite(bytes, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

bool packed_write(const destination *d, source *s, tsm_pack *pack, size_t *size, messages *m)
{
    archive attachment = {0};
    const unsigned char *bytes = NULL;
    bool ok = (attachment_make(&attachment, s) && !messages_gdal_failed(m)) ||
              messages_fail(m, "cannot store the attributes and CRS in %s", d->label);
    if (ok &&
        tsm_pack_bytes(pack, attachment.bytes.at, attachment.bytes.count, &bytes, size) != TSM_OK)
        ok = messages_fail(m, "%s", tsm_pack_error(pack));
    free(attachment.bytes.at);
    return ok && file_reads_back(d->label, bytes, *size, m) &&
           (file_write(d->staged, bytes, *size) ||
            messages_fail_errno(m, "cannot write %s", d->label));
}

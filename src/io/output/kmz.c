#include "io/output/kmz.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#define DOCUMENT "doc.kml"

static bool is_kmz(const destination *d)
{
    return EQUAL(d->format.name, "LIBKML") && path_has_extension(d->path, "kmz");
}

const char *kmz_staged_name(const destination *d, const char *name)
{
    return is_kmz(d) ? DOCUMENT : name;
}

bool kmz_check(const destination *d, const source *s, messages *m)
{
    if (!EQUAL(d->format.name, "LIBKML") || path_has_extension(d->path, "kml"))
        return true;
    if (d->kind == DESTINATION_MERGED)
        return messages_fail(m, "cannot update %s, and replacing it would lose what it holds",
                             d->label);
    return is_kmz(d) || s->layer_count == 1 ||
           messages_fail(m, "%s must end in .kml or .kmz to hold several layers", d->label);
}

bool kmz_pack(const destination *d, messages *m)
{
    if (!is_kmz(d))
        return true;
    char *member = CPLStrdup(
        CPLSPrintf("/vsizip/{%s/%s}/" DOCUMENT, d->staging.fresh, CPLGetFilename(d->path)));
    /* Not every reader of KMZ knows the 64-bit form of zip. */
    CPLSetThreadLocalConfigOption("CPL_CREATE_ZIP64", "NO");
    bool ok = CPLCopyFile(member, d->staged) == 0 && !messages_gdal_failed(m) &&
              staging_check_room(&d->staging) && path_remove(d->staged);
    CPLSetThreadLocalConfigOption("CPL_CREATE_ZIP64", NULL);
    CPLFree(member);
    return ok || messages_fail(m, "cannot write %s", d->label);
}

#include "io/input/locks.h"

#include "io/filesystem/path.h"
#include "io/format.h"
#include "io/input/dataset.h"
#include "io/input/selection.h"
#include "io/input/source_open.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* ---- -lock ---- */

static int fids_compare(const void *left, const void *right)
{
    const GIntBig *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

/* The condition is the driver's to judge, as that of -where is, so the layer is read twice. A
 * stream cannot be, and a query may number its rows anew. */
static bool layer_copy(source *s, layer *l, messages *m)
{
    if (!s->copy && !(s->copy = format_create_in_memory(m)))
        return false;
    OGRLayerH copy = GDALDatasetCopyLayer(s->copy, l->handle, l->name, NULL);
    if (!copy || messages_gdal_failed(m))
        return messages_fail(m, "cannot read layer '%s'", l->name);
    l->handle = copy;
    return true;
}

/* False if the condition does not suit the layer, which leaves GDAL's reason pending. */
static bool layer_find_locked(layer *l, const char *condition, messages *m)
{
    if (OGR_L_SetAttributeFilter(l->handle, condition) != OGRERR_NONE || messages_gdal_failed(m))
        return false;
    bool ok = true;
    for (OGRFeatureH feature; ok && (feature = OGR_L_GetNextFeature(l->handle));) {
        ok = TSM_PUSH(l->locked, OGR_F_GetFID(feature)) || messages_fail(m, "out of memory");
        OGR_F_Destroy(feature);
    }
    TSM_SORT(l->locked, fids_compare);
    if (l->locked.count > 0 && messages_gdal_failed(m))
        return messages_fail(m, "cannot read layer '%s'", l->name);
    return ok && !messages_gdal_failed(m);
}

/* A field need not be in every layer. */
static bool source_find_locked(source *s, const char *condition, messages *m)
{
    bool is_copied = s->result || STARTS_WITH(s->name, "/vsistdin");
    char refusal[MESSAGE_SIZE] = "";
    int suited = 0;
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        if (is_copied && !layer_copy(s, l, m))
            return false;
        if (l->column_count > 0 && layer_find_locked(l, condition, m)) {
            suited++;
        } else if (l->column_count > 0) {
            snprintf(refusal, sizeof refusal, "-lock does not apply to layer '%.200s': %.1500s",
                     l->name, m->gdal_error);
            messages_warn(m, "%s", refusal);
            messages_gdal_forget(m);
        }
        if (!selection_filter_rows(l, is_copied ? NULL : s->condition, m) || *m->error)
            return false;
    }
    return suited > 0 || !*refusal || messages_fail(m, "%s", refusal);
}

bool locks_hold(const source *s, const layer *l, const row *r)
{
    GIntBig fid = OGR_F_GetFID(r->feature);
    return s->options.is_barrier ||
           (l->locked.count > 0 &&
            bsearch(&fid, l->locked.at, l->locked.count, sizeof fid, fids_compare));
}

/* ---- -barrier ---- */

static bool name_is_dataset(const char *name)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = path_exists(name) ? NULL : dataset_try_open(name, NULL);
    CPLPopErrorHandler();
    if (dataset)
        GDALClose(dataset);
    return dataset || path_exists(name);
}

/* Cuts "DATASET:LAYER" in two, and returns the layer or NULL. Either may have colons of its own. */
static char *barrier_split(char *name)
{
    if (!strchr(name, ':') || name_is_dataset(name))
        return NULL;
    for (char *colon = name + strlen(name); colon > name; colon--) {
        if (*colon != ':')
            continue;
        *colon = '\0';
        if (name_is_dataset(name))
            return colon + 1;
        *colon = ':';
    }
    return NULL;
}

static bool barrier_open(source *barrier, char *name, messages *m)
{
    char *layer_names[] = {barrier_split(name), NULL};
    source_options options = {.name = name, .is_barrier = true, .select = ""};
    options.layer_names = *layer_names ? layer_names : NULL;
    bool ok = source_open(barrier, &options, m);
    barrier->options.layer_names = NULL;
    return ok;
}

bool locks_open(source *s, messages *m)
{
    char *condition = s->options.lock ? selection_text(s->options.lock, m) : NULL;
    bool ok = !s->options.lock || (condition && source_find_locked(s, condition, m));
    CPLFree(condition);
    int count = CSLCount(s->options.barriers);
    s->barriers = CPLCalloc((size_t)count, sizeof *s->barriers);
    for (int i = 0; ok && i < count; i++)
        ok = barrier_open(&s->barriers[s->barrier_count++], s->options.barriers[i], m);
    return ok;
}

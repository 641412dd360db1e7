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

/* Whether the FIDs are a database's keys. Other drivers may number the rows anew under a filter, or
 * repeat a number, and a stream cannot be read twice. */
static bool layer_has_keys(const source *s, const layer *l)
{
    format f = format_of_driver(GDALGetDatasetDriver(l->dataset));
    return !s->result && *l->fid_column && ((f.traits & FORMAT_KEYED) || format_is_server(&f));
}

/* Has the driver judge the condition, in its own SQL, and notes the keys that meet it. */
static bool layer_ask_driver(layer *l, const char *condition, messages *m)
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

/* Makes a layer in memory that has the fields of `l` and the condition as its filter. */
static bool layer_make_test(layer *l, const char *condition, messages *m)
{
    row_window *test = &l->lock_test;
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(l->handle);
    if (!row_window_open(test, l->name, m))
        return false;
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++)
        OGR_L_CreateField(test->layer, OGR_FD_GetFieldDefn(definition, i), TRUE);
    for (int i = 0; i < OGR_FD_GetGeomFieldCount(definition); i++)
        OGR_L_CreateGeomField(test->layer, OGR_FD_GetGeomFieldDefn(definition, i), TRUE);
    if (row_window_start(test, m) &&
        OGR_L_SetAttributeFilter(test->layer, condition) == OGRERR_NONE && !messages_gdal_failed(m))
        return true;
    row_window_close(test);
    return false;
}

/* A field need not be in every layer. Where the condition does not suit one, GDAL's reason is
 * pending. */
static bool source_find_locked(source *s, const char *condition, messages *m)
{
    char refusal[MESSAGE_SIZE] = "";
    int suited = 0;
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        if (l->column_count == 0)
            continue;
        bool has_keys = layer_has_keys(s, l);
        if ((has_keys ? layer_ask_driver : layer_make_test)(l, condition, m)) {
            suited++;
        } else {
            snprintf(refusal, sizeof refusal, "-lock does not apply to layer '%.200s': %.1500s",
                     l->name, m->gdal_error);
            messages_warn(m, "%s", refusal);
            messages_gdal_forget(m);
        }
        if ((has_keys && !selection_filter_rows(l, s->condition, m)) || *m->error)
            return false;
    }
    return suited > 0 || !*refusal || messages_fail(m, "%s", refusal);
}

bool locks_test(const source *s, layer *l, row *r)
{
    GIntBig fid = OGR_F_GetFID(r->feature);
    row_window *test = &l->lock_test;
    if (!test->layer) {
        r->is_locked = s->options.is_barrier ||
                       (l->locked.count > 0 &&
                        bsearch(&fid, l->locked.at, l->locked.count, sizeof fid, fids_compare));
        return true;
    }
    /* By position, since two fields may differ only in case. */
    int count = OGR_F_GetFieldCount(r->feature);
    int *map = CPLMalloc(((size_t)count + 1) * sizeof *map);
    for (int i = 0; i < count; i++)
        map[i] = i;
    bool ok = OGR_F_SetFromWithMap(test->feature, r->feature, TRUE, map) == OGRERR_NONE &&
              row_window_show(test, fid);
    CPLFree(map);
    r->is_locked = ok && row_window_is_readable(test);
    return ok;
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

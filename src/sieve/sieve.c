#include "sieve/watch.h"

typedef struct {
    tsm_survey survey; /* it has no paths while it is out of date */
    tsm_changes changes;
    tsm_error *error;
} sieve;

static tsm_status status_of(const sieve *s, bool ok)
{
    return ok ? TSM_OK : tsm_progress_failure(s->survey.progress);
}

static tsm_status update_survey(sieve *s)
{
    return s->survey.paths ? TSM_OK : tsm_survey_make(&s->survey, s->error);
}

/* Rewrites the layer if there are more removals than `before`. */
static bool apply_changes(sieve *s, size_t before)
{
    if (s->changes.sieved->removals.count == before)
        return true;
    tsm_survey_free(&s->survey);
    return tsm_changes_apply(&s->changes, s->survey.layer, s->survey.progress);
}

/* Records a polygon that joins another. A gap has no feature, so it counts as its host's hole. */
static bool record_guest(sieve *s, uint32_t guest, uint32_t host, tsm_removal_kind kind)
{
    tsm_sieved *sieved = s->changes.sieved;
    if (!tsm_changes_remove(&s->changes, &s->survey, guest, kind))
        return false;
    if (kind == TSM_REMOVED_HOLE)
        sieved->removals.at[sieved->removals.count - 1].feature =
            s->survey.layer->paths.at[host].feature;
    else
        tsm_watch_note_merge(sieved->watch, &s->survey, guest, host);
    return true;
}

static bool merge_faces(sieve *s, tsm_removal_kind kind)
{
    size_t count = s->survey.layer->paths.count, before = s->changes.sieved->removals.count;
    uint32_t *hosts = tsm_alloc(count, sizeof *hosts);
    bool ok = hosts &&
              tsm_watch_note_small(s->changes.sieved->watch, &s->survey, s->changes.fates) &&
              tsm_sieve_choose_hosts(&s->survey, s->changes.fates, hosts);
    for (uint32_t p = 0; ok && p < count; p++)
        ok = hosts[p] == p || hosts[p] == TSM_NO_PATH || record_guest(s, p, hosts[p], kind);
    ok = ok && tsm_sieve_dissolve(&s->survey, hosts, &s->changes) && apply_changes(s, before);
    free(hosts);
    return ok;
}

static tsm_status merge_small_faces(sieve *s)
{
    return status_of(s, (s->survey.how->drops_features ||
                         tsm_sieve_keep_largest(&s->survey, s->changes.fates)) &&
                            merge_faces(s, TSM_MERGED_FACE));
}

static tsm_status drop_small_rings(sieve *s)
{
    const tsm_path_facts *paths = s->survey.paths;
    tsm_sieved *sieved = s->changes.sieved;
    for (size_t p = 0; p < s->survey.layer->paths.count; p++)
        sieved->small_features +=
            s->changes.fates[p].is_kept && paths[p].is_small && !paths[p].is_locked &&
            (!sieved->watch || sieved->watch->is_own[s->survey.layer->paths.at[p].feature]);
    size_t before = sieved->removals.count;
    return status_of(s, tsm_watch_note_small(sieved->watch, &s->survey, s->changes.fates) &&
                            tsm_sieve_drop(&s->survey, &s->changes) && apply_changes(s, before));
}

/* Gives each path of the layer a fate of no change. */
static bool reset_fates(sieve *s)
{
    free(s->changes.fates);
    s->changes.fates = tsm_alloc_zeroed(s->survey.layer->paths.count, sizeof *s->changes.fates);
    return s->changes.fates != NULL;
}

static tsm_status fill_small_gaps(sieve *s)
{
    tsm_layer *layer = s->survey.layer;
    size_t paths = layer->paths.count;
    if (!tsm_gaps_add(&s->survey, s->changes.sieved->watch))
        return status_of(s, false);
    tsm_survey_free(&s->survey);
    tsm_status status = layer->paths.count > paths ? update_survey(s) : TSM_OK;
    if (status == TSM_OK && layer->paths.count > paths)
        status =
            status_of(s, reset_fates(s) && tsm_gaps_keep_others(&s->survey, s->changes.fates) &&
                             merge_faces(s, TSM_REMOVED_HOLE));
    if (status == TSM_OK)
        tsm_gaps_take_away(layer);
    return status;
}

/* Merging may close small holes, or leave a cluster as one small island, so those go after it. Gaps
 * are filled last, when the islets in them have gone. */
static tsm_status (*const steps[])(sieve *) = {merge_small_faces, drop_small_rings,
                                               fill_small_gaps};

tsm_status tsm_layer_sieve(tsm_layer *layer, tsm_sieving how, tsm_sieved *sieved,
                           tsm_progress *progress, tsm_error *error)
{
    sieved->area = how.area;
    if (how.area == 0)
        return TSM_OK;
    sieve s = {{.layer = layer, .how = &how, .progress = progress}, {.sieved = sieved}, error};
    tsm_status status = reset_fates(&s) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < sizeof steps / sizeof *steps && status == TSM_OK; i++)
        if ((status = update_survey(&s)) == TSM_OK)
            status = steps[i](&s);
    if (status == TSM_OK && how.world) /* a vertex may be another feature's now */
        status = tsm_world_pin_again(how.world, layer, error);
    for (size_t i = 0; status == TSM_OK && i < layer->features.count; i++)
        sieved->dropped_features += layer->features.at[i].is_dropped;
    tsm_survey_free(&s.survey);
    free(s.changes.fates);
    tsm_path_list_free(&s.changes.rings);
    return status;
}

const char *tsm_removal_reason(tsm_removal_kind kind)
{
    static const char *const reasons[TSM_REMOVAL_KINDS] = {
        [TSM_REMOVED_ISLAND] = "a small island",
        [TSM_REMOVED_HOLE] = "a small hole",
        [TSM_REMOVED_CLOSED_LINE] = "a small closed line",
        [TSM_REMOVED_NESTED] = "within a small ring",
        [TSM_MERGED_FACE] = "a small face, joined to a neighbour"};
    return reasons[kind];
}

void tsm_sieved_free(tsm_sieved *sieved)
{
    free(sieved->removals.at);
    free(sieved->points.at);
    *sieved = (tsm_sieved){0};
}

#include "sieve/steps.h"

static bool merge_faces(const tsm_survey *s, tsm_changes *changes)
{
    uint32_t *hosts = tsm_alloc(s->layer->paths.count, sizeof *hosts);
    bool ok = hosts && tsm_sieve_choose_hosts(s, changes->fates, hosts) &&
              tsm_sieve_dissolve(s, hosts, changes);
    free(hosts);
    return ok;
}

static size_t count_small_features(const tsm_survey *s, const tsm_fate *fates)
{
    size_t count = 0;
    for (size_t p = 0; p < s->layer->paths.count; p++)
        count += fates[p].is_kept && s->paths[p].is_small && !s->paths[p].is_locked;
    return count;
}

/* Faces are merged first. That may close small holes, or leave a cluster as one small island, and
 * those then go with the others. */
static tsm_status sieve(tsm_survey *s, tsm_changes *changes, tsm_error *error)
{
    tsm_status status = tsm_survey_make(s, error);
    if (status != TSM_OK)
        return status;
    if (!(s->how->drops_features || tsm_sieve_keep_largest(s, changes->fates)) ||
        !merge_faces(s, changes))
        return tsm_progress_failure(s->progress);
    if (changes->sieved->removals.count > 0) {
        tsm_survey_free(s);
        status = tsm_changes_apply(changes, s->layer, s->progress)
                     ? tsm_survey_make(s, error)
                     : tsm_progress_failure(s->progress);
        if (status != TSM_OK)
            return status;
    }
    changes->sieved->small_features = count_small_features(s, changes->fates);
    return tsm_sieve_drop(s, changes) && tsm_changes_apply(changes, s->layer, s->progress)
               ? TSM_OK
               : tsm_progress_failure(s->progress);
}

tsm_status tsm_layer_sieve(tsm_layer *layer, tsm_sieving how, tsm_sieved *sieved,
                           tsm_progress *progress, tsm_error *error)
{
    sieved->area = how.area;
    if (how.area == 0 || layer->vertices.points.count == 0)
        return TSM_OK;
    tsm_survey survey = {.layer = layer, .how = &how, .progress = progress};
    tsm_changes changes = {.fates = tsm_alloc_zeroed(layer->paths.count, sizeof *changes.fates),
                           .sieved = sieved};
    tsm_status status = changes.fates ? sieve(&survey, &changes, error) : TSM_ERROR_MEMORY;
    tsm_survey_free(&survey);
    free(changes.fates);
    tsm_path_list_free(&changes.rings);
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

#include "snap/owners.h"

bool tsm_owners_list(tsm_owners *owners, const tsm_graph *graph, const tsm_layer *layer)
{
    size_t uses = graph->first_use[layer->paths.count];
    uint32_t *starts = owners->starts = tsm_alloc_zeroed(graph->edge_count + 2, sizeof *starts);
    owners->features = tsm_alloc(uses, sizeof *owners->features);
    if (!starts || !owners->features)
        return false;
    for (size_t u = 0; u < uses; u++)
        starts[graph->uses[u].edge + 2]++;
    for (size_t e = 2; e <= graph->edge_count; e++)
        starts[e] += starts[e - 1];
    for (size_t p = 0; p < layer->paths.count; p++)
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++)
            owners->features[starts[graph->uses[u].edge + 1]++] = layer->paths.at[p].feature;
    return true;
}

bool tsm_share_no_feature(const tsm_owners *owners, uint32_t a, uint32_t b)
{
    uint32_t i = owners->starts[a], j = owners->starts[b];
    while (i < owners->starts[a + 1] && j < owners->starts[b + 1]) {
        if (owners->features[i] == owners->features[j])
            return false;
        if (owners->features[i] < owners->features[j])
            i++;
        else
            j++;
    }
    return true;
}

void tsm_owners_free(tsm_owners *owners)
{
    free(owners->starts);
    free(owners->features);
    *owners = (tsm_owners){0};
}

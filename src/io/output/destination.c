#include "io/output/destination.h"

#include "io/input/source_files.h"

#include <errno.h>

const char *destination_layer_name(const destination *d, const layer *l)
{
    return d->options->layer_name ? d->options->layer_name : l->name;
}

const char *destination_path(const destination *d)
{
    return d->virtual.kind ? d->virtual.path : d->path;
}

OGRLayerH destination_old_layer(const destination *d, const layer *l)
{
    if (d->kind == DESTINATION_NEW)
        return NULL;
    if (d->kind == DESTINATION_MERGED && !format_holds_several_layers(&d->format))
        return GDALDatasetGetLayer(d->dataset, 0);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRLayerH found = GDALDatasetGetLayerByName(d->dataset, destination_layer_name(d, l));
    CPLPopErrorHandler();
    return found;
}

bool destination_errno_is_disk(void)
{
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO;
}

bool destination_check_not_input(const destination *d, const source *s, const source *input,
                                 messages *m)
{
    for (int i = 0; i < s->layer_count; i++) {
        const char *name = destination_layer_name(d, &s->layers[i]);
        if (source_may_read_layer(input, name))
            return messages_fail(m, "layer '%s' of %s %s %s: choose another name with -nln", name,
                                 d->label, d->kind == DESTINATION_DATABASE ? "may be" : "is",
                                 input == s ? "the source" : "a barrier");
    }
    return true;
}

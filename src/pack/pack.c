/* The public face of the packer: its options, and checks of the calls. */
#include "base/option.h"
#include "pack/encode.h"
#include "toposmooth_pack.h"

#define QUOTED(token) #token
#define TEXT_OF(macro) QUOTED(macro)

typedef enum { COLLECTING, FAILED, FINISHED } pack_state;

struct tsm_pack {
    pack_state state;
    tsm_pca_options options;
    tsm_progress_fn progress;
    void *progress_data;
    tsm_layer layer;
    tsm_pca_outcome outcome;
    tsm_bytes file;
    tsm_error error;
};

/* ---- Options ---- */

static const char *search_name(size_t index)
{
    return index == TSM_PCA_GREEDY ? "greedy" : index == TSM_PCA_OPTIMAL ? "optimal" : NULL;
}

/* All start as 0. */
static const tsm_option table[] = {
    {"tolerance", "D", NUMBER, offsetof(tsm_pca_options, tolerance), 0, TSM_PCA_LEAST_TOLERANCE,
     TSM_PCA_MOST_TOLERANCE, NULL, "a number from 1e-30 to 1e30",
     "How far a line may move in x, y and z together, in the unit of its coordinates. Required."},
    {"m_tolerance", "T", NUMBER, offsetof(tsm_pca_options, m_tolerance), 0, TSM_PCA_LEAST_TOLERANCE,
     TSM_PCA_MOST_TOLERANCE, NULL, "a number from 1e-30 to 1e30",
     "How far a measure (M) may be off. Default: not at all, so that lines along which it varies "
     "are stored vertex for vertex."},
    {"search", "NAME", CHOICE, offsetof(tsm_pca_options, search), 0, 0, 0, search_name, NULL,
     "greedy, the default, or optimal: the fewest arcs, slowly, on edges of up to " TEXT_OF(
         TSM_PACK_MOST_OPTIMAL) " vertices."},
    {"split", "S", NUMBER, offsetof(tsm_pca_options, split), 0, 0.01, 0.9, NULL,
     "a number from 0.01 to 0.9",
     "The share of the tolerance that rounding may take, from 0.01 to 0.9. Default: the one of six "
     "that gives the fewest bits."},
    TSM_OPTION_THREADS(offsetof(tsm_pca_options, threads)),
};

enum { OPTION_COUNT = sizeof table / sizeof *table };

const char *tsm_pack_option_name(size_t index)
{
    return index < OPTION_COUNT ? table[index].name : NULL;
}

const char *tsm_pack_option_value_name(size_t index)
{
    return index < OPTION_COUNT ? table[index].value_name : NULL;
}

const char *tsm_pack_option_help(size_t index)
{
    return index < OPTION_COUNT ? table[index].help : NULL;
}

/* ---- Calls ---- */

tsm_pack *tsm_pack_new(void)
{
    tsm_pack *pack = tsm_alloc_zeroed(1, sizeof *pack);
    if (pack)
        pack->layer.is_verbatim = true;
    return pack;
}

void tsm_pack_free(tsm_pack *pack)
{
    if (!pack)
        return;
    tsm_layer_free(&pack->layer);
    free(pack->outcome.geometry.at);
    free(pack->file.at);
    free(pack);
}

const char *tsm_pack_error(const tsm_pack *pack)
{
    return pack ? pack->error.text : "there is no packer";
}

static bool is_usable(tsm_pack *pack, pack_state wanted, bool has_arguments)
{
    if (pack && !has_arguments)
        tsm_error_set(&pack->error, "a required argument is NULL");
    else if (pack && pack->state != wanted)
        tsm_error_set(&pack->error, wanted == COLLECTING ? "the packer has already run"
                                                         : "the packer has not run to its end");
    return pack && has_arguments && pack->state == wanted;
}

tsm_status tsm_pack_set_option(tsm_pack *pack, const char *name, const char *value)
{
    if (!is_usable(pack, COLLECTING, name && value))
        return TSM_ERROR_USAGE;
    return tsm_error_explain(
        &pack->error,
        tsm_option_set(table, tsm_pack_option_name, &pack->options, name, value, &pack->error));
}

void tsm_pack_set_progress(tsm_pack *pack, tsm_progress_fn progress, void *data)
{
    if (!pack)
        return;
    pack->progress = progress;
    pack->progress_data = data;
}

tsm_status tsm_pack_add(tsm_pack *pack, const void *wkb, size_t size)
{
    if (!is_usable(pack, COLLECTING, wkb || size == 0))
        return TSM_ERROR_USAGE;
    return tsm_error_explain(&pack->error, tsm_layer_read(&pack->layer, wkb, size, &pack->error));
}

tsm_status tsm_pack_run(tsm_pack *pack)
{
    if (!is_usable(pack, COLLECTING, true))
        return TSM_ERROR_USAGE;
    if (pack->options.tolerance == 0)
        return TSM_FAIL(&pack->error, TSM_ERROR_OPTION, "packing needs a tolerance");
    tsm_progress progress;
    tsm_progress_init(&progress, pack->progress, pack->progress_data);
    tsm_status status =
        tsm_pca_encode(&pack->layer, &pack->options, &progress, &pack->outcome, &pack->error);
    tsm_layer_free(&pack->layer);
    pack->state = status == TSM_OK ? FINISHED : FAILED;
    return tsm_error_explain(&pack->error, status);
}

tsm_status tsm_pack_bytes(tsm_pack *pack, const void *attachment, size_t attachment_size,
                          const unsigned char **bytes, size_t *size)
{
    if (!is_usable(pack, FINISHED, bytes && size && (attachment || attachment_size == 0)))
        return TSM_ERROR_USAGE;
    const tsm_pca_container container = {pack->outcome.grid, pack->outcome.geometry.at, attachment,
                                         pack->outcome.geometry.count, attachment_size};
    bool ok = tsm_pca_container_write(&container, &pack->file);
    *bytes = ok ? pack->file.at : NULL;
    *size = ok ? pack->file.count : 0;
    return tsm_error_explain(&pack->error, ok ? TSM_OK : TSM_ERROR_MEMORY);
}

double tsm_pack_figure(const tsm_pack *pack, const char *name)
{
    return pack && pack->state == FINISHED ? tsm_pca_figures_get(&pack->outcome.figures, name)
                                           : NAN;
}

/* The public face of the reader. */
#include "pack/decode.h"
#include "toposmooth_pack.h"

struct tsm_unpack {
    bool is_open;
    tsm_pca_decoder decoder;
    tsm_bytes attachment;
    tsm_error error;
};

tsm_unpack *tsm_unpack_new(void)
{
    return tsm_alloc_zeroed(1, sizeof(tsm_unpack));
}

void tsm_unpack_free(tsm_unpack *unpack)
{
    if (!unpack)
        return;
    tsm_pca_decoder_free(&unpack->decoder);
    free(unpack->attachment.at);
    free(unpack);
}

const char *tsm_unpack_error(const tsm_unpack *unpack)
{
    return unpack ? unpack->error.text : "there is no reader";
}

static bool is_usable(tsm_unpack *unpack, bool wanted_open, bool has_arguments)
{
    if (unpack && !has_arguments)
        tsm_error_set(&unpack->error, "a required argument is NULL");
    else if (unpack && unpack->is_open != wanted_open)
        tsm_error_set(&unpack->error, wanted_open ? "no file is open" : "a file is already open");
    return unpack && has_arguments && unpack->is_open == wanted_open;
}

static tsm_status read_file(tsm_unpack *unpack, const unsigned char *bytes, size_t size)
{
    tsm_pca_container container;
    tsm_status status = tsm_pca_container_read(&container, bytes, size, &unpack->error);
    if (status == TSM_OK)
        status = tsm_pca_decoder_open(&unpack->decoder, &container, &unpack->error);
    if (status != TSM_OK || container.attachment_size == 0)
        return status;
    if (!TSM_RESERVE(unpack->attachment, container.attachment_size))
        return TSM_ERROR_MEMORY;
    memcpy(unpack->attachment.at, container.attachment, container.attachment_size);
    unpack->attachment.count = container.attachment_size;
    return TSM_OK;
}

tsm_status tsm_unpack_open(tsm_unpack *unpack, const void *bytes, size_t size)
{
    if (!is_usable(unpack, false, bytes || size == 0))
        return TSM_ERROR_USAGE;
    tsm_status status = read_file(unpack, bytes, size);
    unpack->is_open = status == TSM_OK;
    if (!unpack->is_open)
        tsm_pca_decoder_free(&unpack->decoder);
    return tsm_error_explain(&unpack->error, status);
}

tsm_status tsm_unpack_feature(tsm_unpack *unpack, size_t feature, const unsigned char **wkb,
                              size_t *size)
{
    if (!is_usable(unpack, true, wkb && size))
        return TSM_ERROR_USAGE;
    tsm_pca_decoder *decoder = &unpack->decoder;
    *wkb = NULL;
    *size = 0;
    if (feature >= decoder->model.features.count)
        return TSM_FAIL(&unpack->error, TSM_ERROR_USAGE,
                        "number %zu is out of range: there are %zu", feature,
                        decoder->model.features.count);
    tsm_pca_decoder_write(decoder, feature);
    if (decoder->wkb.failed)
        return tsm_error_explain(&unpack->error, TSM_ERROR_MEMORY);
    *size = decoder->wkb.bytes.count;
    *wkb = *size ? decoder->wkb.bytes.at : NULL;
    return TSM_OK;
}

tsm_status tsm_unpack_attachment(tsm_unpack *unpack, const unsigned char **bytes, size_t *size)
{
    if (!is_usable(unpack, true, bytes && size))
        return TSM_ERROR_USAGE;
    *bytes = unpack->attachment.at;
    *size = unpack->attachment.count;
    return TSM_OK;
}

double tsm_unpack_figure(const tsm_unpack *unpack, const char *name)
{
    return unpack && unpack->is_open ? tsm_pca_figures_get(&unpack->decoder.figures, name) : NAN;
}

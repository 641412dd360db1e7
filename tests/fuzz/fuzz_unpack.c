/* A libFuzzer target for the reader of packed files: the container, the geometry and the tables.
 *
 * Checksums and compression would stop nearly every mutation at the door. So an input that does not
 * start with the magic is taken as the inside of a file, and wrapped up properly:
 *
 *     3 doubles: the grid     2 bytes: the size of the geometry     the geometry     the tables
 */
#include "fuzz.h"
#include "io/packed/attachment.h"
#include "pack/container.h"

enum { GRID_SIZE = 24, PREFIX_SIZE = GRID_SIZE + 2 };
enum { MOST_VERTICES = 100000 }; /* a small file may rightly stand for many more */

/* Whatever opens must give well-formed WKB with finite coordinates, of the size that it declares.
 */
static void features_check(tsm_unpack *unpack)
{
    tsm_layer read = {.is_verbatim = true};
    bool is_whole = true;
    for (size_t i = 0; (double)i < tsm_unpack_figure(unpack, "features"); i++) {
        const unsigned char *wkb;
        size_t size;
        tsm_error error;
        INSIST(tsm_unpack_feature(unpack, i, &wkb, &size) == TSM_OK);
        tsm_status status = tsm_layer_read(&read, wkb, size, &error);
        INSIST(status == TSM_OK || status == TSM_ERROR_LIMIT);
        is_whole = is_whole && status == TSM_OK;
    }
    INSIST(!is_whole ||
           (double)read.given_vertices == tsm_unpack_figure(unpack, "output_vertices"));
    tsm_layer_free(&read);
}

static void tables_check(tsm_unpack *unpack)
{
    messages m;
    source s = {.name = "the input"};
    messages_open(&m);
    INSIST(attachment_load(&s, unpack, &m) || *m.error);
    source_close(&s);
    messages_close(&m);
}

static void file_check(const unsigned char *file, size_t size)
{
    tsm_unpack *unpack = tsm_unpack_new();
    if (tsm_unpack_open(unpack, file, size) != TSM_OK) {
        INSIST(*tsm_unpack_error(unpack));
    } else if (tsm_unpack_figure(unpack, "output_vertices") <= MOST_VERTICES) {
        features_check(unpack);
        tables_check(unpack);
    }
    tsm_unpack_free(unpack);
}

static void inside_check(const unsigned char *data, size_t size)
{
    size_t rest = size - PREFIX_SIZE, geometry = data[GRID_SIZE] + 256U * data[GRID_SIZE + 1];
    geometry = geometry < rest ? geometry : rest;
    archive attachment = {0};
    INSIST(geometry == rest ||
           attachment_wrap(&attachment, data + PREFIX_SIZE + geometry, rest - geometry));
    tsm_pca_container container = {.geometry = data + PREFIX_SIZE,
                                   .geometry_size = geometry,
                                   .attachment = attachment.bytes.at,
                                   .attachment_size = attachment.bytes.count};
    tsm_wkb_copy(&container.grid.tolerance, data, 8, true);
    tsm_wkb_copy(&container.grid.m_tolerance, data + 8, 8, true);
    tsm_wkb_copy(&container.grid.step, data + 16, 8, true);
    tsm_bytes file = {0};
    INSIST(tsm_pca_container_write(&container, &file));
    file_check(file.at, file.count);
    free(file.at);
    free(attachment.bytes.at);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (GDALGetDriverCount() == 0)
        GDALAllRegister();
    if (size < PREFIX_SIZE || memcmp(data, "\x89TSP", 4) == 0)
        file_check(data, size);
    else
        inside_check(data, size);
    return 0;
}

#include "pack/container.h"

#include <inttypes.h>

/* As in PNG, the odd bytes show up a transfer that took the file for text. */
static const unsigned char MAGIC[] = {0x89, 'T', 'S', 'P', '\r', '\n', 0x1A, '\n'};

enum { FORMAT_VERSION = 1 };

/* Every version keeps the magic, the version and the header's checksum where they are. */
enum {
    AT_VERSION = 8,
    AT_GEOMETRY_SIZE = 12,
    AT_ATTACHMENT_SIZE = 20,
    AT_TOLERANCE = 28,
    AT_M_TOLERANCE = 36,
    AT_STEP = 44,
    AT_CHECKSUM = 52,
    FIXED_SIZE = TSM_PCA_HEADER_SIZE + TSM_PCA_CHECKSUM_SIZE
};

/* The CRC-32 of zlib and PNG. */
static uint32_t checksum(const unsigned char *bytes, size_t size)
{
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xEDB88320U : 0);
    }
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xFF];
    return ~crc;
}

static void put(unsigned char *at, int size, uint64_t value)
{
    for (int i = 0; i < size; i++)
        at[i] = (unsigned char)(value >> 8 * i);
}

static uint64_t get(const unsigned char *at, int size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | at[size];
    return value;
}

static double get_real(const unsigned char *at)
{
    double value;
    tsm_wkb_copy(&value, at, sizeof value, true);
    return value;
}

void tsm_pca_container_seal(unsigned char *file, size_t size)
{
    size_t body = size - FIXED_SIZE;
    put(file + AT_CHECKSUM, 4, checksum(file, AT_CHECKSUM));
    put(file + TSM_PCA_HEADER_SIZE + body, 4, checksum(file + TSM_PCA_HEADER_SIZE, body));
}

bool tsm_pca_container_write(const tsm_pca_container *container, tsm_bytes *file)
{
    size_t geometry = container->geometry_size, attachment = container->attachment_size;
    if (attachment > SIZE_MAX - FIXED_SIZE - geometry ||
        !TSM_RESERVE(*file, FIXED_SIZE + geometry + attachment))
        return false;
    file->count = FIXED_SIZE + geometry + attachment;
    memcpy(file->at, MAGIC, sizeof MAGIC);
    put(file->at + AT_VERSION, 4, FORMAT_VERSION);
    put(file->at + AT_GEOMETRY_SIZE, 8, geometry);
    put(file->at + AT_ATTACHMENT_SIZE, 8, attachment);
    put(file->at + AT_TOLERANCE, 8, tsm_bits_of(container->grid.tolerance));
    put(file->at + AT_M_TOLERANCE, 8, tsm_bits_of(container->grid.m_tolerance));
    put(file->at + AT_STEP, 8, tsm_bits_of(container->grid.step));
    memcpy(file->at + TSM_PCA_HEADER_SIZE, container->geometry, geometry);
    if (attachment)
        memcpy(file->at + TSM_PCA_HEADER_SIZE + geometry, container->attachment, attachment);
    tsm_pca_container_seal(file->at, file->count);
    return true;
}

static tsm_status check_header(const unsigned char *file, size_t size, tsm_error *error)
{
    if (size == 0)
        return TSM_FAIL(error, TSM_ERROR_FORMAT, "the file is empty");
    if (memcmp(file, MAGIC, size < sizeof MAGIC ? size : sizeof MAGIC) != 0)
        return TSM_FAIL(error, TSM_ERROR_FORMAT, "the file was not made by toposmooth pack");
    if (size < FIXED_SIZE)
        return TSM_FAIL(error, TSM_ERROR_FORMAT, "the file is cut short, after %zu bytes", size);
    if (get(file + AT_CHECKSUM, 4) != checksum(file, AT_CHECKSUM))
        return TSM_FAIL(error, TSM_ERROR_FORMAT,
                        "the file is damaged: its header does not match its checksum");
    if (get(file + AT_VERSION, 4) != FORMAT_VERSION)
        return TSM_FAIL(error, TSM_ERROR_FORMAT,
                        "the file has format version %" PRIu64
                        " and this release reads version %d: "
                        "use a later release",
                        get(file + AT_VERSION, 4), FORMAT_VERSION);
    return TSM_OK;
}

static tsm_status check_body(const unsigned char *file, size_t size, tsm_error *error)
{
    uint64_t geometry = get(file + AT_GEOMETRY_SIZE, 8), body = size - FIXED_SIZE;
    uint64_t attachment = get(file + AT_ATTACHMENT_SIZE, 8);
    if (geometry > body || attachment > body - geometry)
        return TSM_FAIL(error, TSM_ERROR_FORMAT,
                        "the file is cut short: it has %zu of its %.0f bytes", size,
                        (double)geometry + (double)attachment + FIXED_SIZE);
    if (geometry + attachment < body)
        return TSM_FAIL(error, TSM_ERROR_FORMAT,
                        "the file is damaged: %" PRIu64 " bytes follow its end",
                        body - geometry - attachment);
    if (get(file + size - TSM_PCA_CHECKSUM_SIZE, 4) != checksum(file + TSM_PCA_HEADER_SIZE, body))
        return TSM_FAIL(error, TSM_ERROR_FORMAT,
                        "the file is damaged: its content does not match its checksum");
    return TSM_OK;
}

static bool is_tolerance(double value)
{
    return value >= TSM_PCA_LEAST_TOLERANCE && value <= TSM_PCA_MOST_TOLERANCE;
}

tsm_status tsm_pca_container_read(tsm_pca_container *container, const unsigned char *file,
                                  size_t size, tsm_error *error)
{
    tsm_status status = check_header(file, size, error);
    if (status == TSM_OK)
        status = check_body(file, size, error);
    if (status != TSM_OK)
        return status;
    tsm_pca_grid grid = {get_real(file + AT_TOLERANCE), get_real(file + AT_M_TOLERANCE),
                         get_real(file + AT_STEP)};
    double share = grid.step / grid.tolerance;
    if (!is_tolerance(grid.tolerance) ||
        !(grid.m_tolerance == 0 || is_tolerance(grid.m_tolerance)) ||
        !(share >= TSM_PCA_LEAST_STEP && share <= TSM_PCA_MOST_STEP))
        return TSM_FAIL(error, TSM_ERROR_FORMAT, "the file is damaged: its grid is out of range");
    size_t geometry_size = (size_t)get(file + AT_GEOMETRY_SIZE, 8);
    const unsigned char *geometry = file + TSM_PCA_HEADER_SIZE;
    *container = (tsm_pca_container){grid, geometry, geometry + geometry_size, geometry_size,
                                     size - FIXED_SIZE - geometry_size};
    return TSM_OK;
}

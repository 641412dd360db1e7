#include "geom/wkb.h"

void tsm_wkb_restart(tsm_wkb_writer *writer)
{
    writer->bytes.count = 0;
    writer->failed = false;
}

/* Adds that many bytes to the output and returns them, or NULL once memory has run short. */
static unsigned char *claim(tsm_wkb_writer *writer, size_t size)
{
    if (writer->failed || !TSM_RESERVE(writer->bytes, writer->bytes.count + size)) {
        writer->failed = true;
        return NULL;
    }
    writer->bytes.count += size;
    return writer->bytes.at + writer->bytes.count - size;
}

void tsm_wkb_put_count(tsm_wkb_writer *writer, size_t count)
{
    uint32_t word = (uint32_t)count;
    unsigned char *to = claim(writer, sizeof word);
    if (to)
        tsm_wkb_copy(to, &word, sizeof word, true);
}

void tsm_wkb_put_header(tsm_wkb_writer *writer, unsigned type, unsigned dimensions)
{
    unsigned char *to = claim(writer, 1);
    if (to)
        *to = 1;
    tsm_wkb_put_count(writer, type + 1000 * dimensions);
}

static unsigned char *put_number(unsigned char *to, double value)
{
    tsm_wkb_copy(to, &value, sizeof value, true);
    return to + sizeof value;
}

void tsm_wkb_put_vertices(tsm_wkb_writer *writer, const tsm_point *points, const tsm_zm *zm,
                          size_t count, unsigned dimensions)
{
    unsigned char *to = claim(writer, count * tsm_wkb_vertex_size(dimensions));
    for (size_t i = 0; to && i < count; i++) {
        to = put_number(put_number(to, points[i].x), points[i].y);
        if (dimensions & TSM_HAS_Z)
            to = put_number(to, zm[i].z);
        if (dimensions & TSM_HAS_M)
            to = put_number(to, zm[i].m);
    }
}

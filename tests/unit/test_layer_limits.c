/* The limits that no small file can reach through GDAL, on both sides of each. */
#include "bytes.h"
#include "harness.h"
#include "layer/layer.h"

#include <stdio.h>

static tsm_status read_nested(int depth, tsm_error *error)
{
    char text[1024] = "";
    size_t used = 0;
    for (int i = 0; i < depth; i++)
        used += (size_t)snprintf(text + used, sizeof text - used, "< #7 #1 ");
    snprintf(text + used, sizeof text - used, "< #1 3 4");
    bytes wkb = bytes_from_text(text);
    tsm_layer layer = {0};
    tsm_status status = tsm_layer_read(&layer, wkb.at, wkb.size, error);
    tsm_layer_free(&layer);
    return status;
}

static void collections_nest_64_deep(void)
{
    tsm_error error;
    CHECK(read_nested(64, &error) == TSM_OK);
    CHECK(read_nested(65, &error) == TSM_ERROR_LIMIT && strstr(error.text, "64 deep"));
}

/* The layer only claims to be full, so the refusal must come before any vertex is stored. */
static void the_billionth_vertex_is_refused(void)
{
    bytes wkb = bytes_from_text("< #2 #2  0 0  5 5");
    tsm_layer layer = {.vertices.points.count = 1000000000 - 2};
    tsm_error error;
    CHECK(tsm_layer_read(&layer, wkb.at, wkb.size, &error) == TSM_ERROR_LIMIT);
    CHECK(strstr(error.text, "1000000000 vertices") && layer.features.count == 0);
    tsm_layer_free(&layer);
}

int main(void)
{
    RUN(collections_nest_64_deep);
    RUN(the_billionth_vertex_is_refused);
    return test_finish();
}

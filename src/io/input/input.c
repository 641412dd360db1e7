#include "io/input/input.h"

#include "io/crs/crs.h"
#include "io/crs/reproject.h"
#include "io/input/clip.h"
#include "io/input/read.h"

static bool barriers_read(source *s, messages *m)
{
    for (int i = 0; i < s->barrier_count; i++) {
        if (!read_source(&s->barriers[i], NULL, GDALDummyProgress, NULL, m) ||
            !crs_check_declared(&s->barriers[i], m))
            return false;
    }
    return true;
}

/* Whether the source's geometries wait in their rows, to be clipped or reprojected. */
static bool source_holds_rows(const source *s)
{
    return s->target || s->options.clip;
}

/* Loads the geometries that were held in their rows. The barriers come last, so
 * that an edge which they share with the source is reported as the source's. */
static bool held_rows_load(loader *ld, source *s)
{
    bool ok = !source_holds_rows(s) || loader_add_source(ld, s);
    for (int i = 0; ok && i < s->barrier_count; i++)
        ok = loader_add_source(ld, &s->barriers[i]);
    return ok;
}

bool input_load(source *s, store geometries, GDALProgressFunc progress, void *data, messages *m)
{
    if (s->options.checks_validity && !validity_is_available())
        return messages_fail(m, "-problems and -makevalid need a GDAL that is built with GEOS");
    loader ld = {.geometries = geometries, .messages = m};
    bool ok = read_source(s, source_holds_rows(s) ? NULL : &ld, progress, data, m) &&
              crs_check_declared(s, m) && clip_source(s, m) && barriers_read(s, m) &&
              reproject_inputs(s, geometries.add_locked != NULL, m) && held_rows_load(&ld, s) &&
              crs_check_shared(s, m);
    loader_close(&ld);
    crs_warn_of_degrees(s, m);
    if (s->options.lock && s->locked_count == 0)
        messages_warn(m, "-lock matches no feature");
    return ok;
}

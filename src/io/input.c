#include "io/input.h"

#include "io/crs.h"
#include "io/read.h"
#include "io/reproject.h"

bool input_load(source *s, store geometries, GDALProgressFunc progress, void *data, messages *m)
{
    if (s->options.checks_validity && !validity_is_available())
        return messages_fail(m, "-problems and -makevalid need a GDAL that is built with GEOS");
    intake in = {.geometries = geometries, .messages = m};
    bool ok = read_source(s, s->target ? NULL : &in, progress, data, m) && crs_check_declared(s, m);
    if (s->target)
        ok = ok && reproject_source(s, s->target, m) && intake_source(&in, s);
    intake_close(&in);
    return ok && crs_check_shared(s, m);
}

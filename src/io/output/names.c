#include "io/output/names.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

bool names_make_safe_for_sql(char *name, const format *f)
{
    bool changed = false;
    for (char *c = name; (f->traits & FORMAT_RAW_SQL_NAMES) && (c = strpbrk(c, "\"'\\"));) {
        *c = '_';
        changed = true;
    }
    return changed;
}

char *names_escape_field(const char *name, const format *f)
{
    return f->traits & FORMAT_RAW_XML_NAMES ? CPLEscapeString(name, -1, CPLES_XML)
                                            : CPLStrdup(name);
}

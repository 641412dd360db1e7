#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void tsm_error_set(tsm_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    for (char *c = error->text; *c; c++) /* what is quoted may have line breaks */
        if ((unsigned char)*c < ' ')
            *c = ' ';
}

tsm_status tsm_error_explain(tsm_error *error, tsm_status status)
{
    if (status == TSM_ERROR_MEMORY)
        tsm_error_set(error, "out of memory");
    if (status == TSM_CANCELLED)
        tsm_error_set(error, "cancelled");
    return status;
}

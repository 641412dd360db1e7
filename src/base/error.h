/* The text that goes with a status. */
#ifndef TSM_ERROR_H
#define TSM_ERROR_H

#include "base/system/system.h"
#include "toposmooth.h"

typedef struct {
    char text[384];
    size_t feature; /* 1 + the feature that a failed run is about, or 0 */
} tsm_error;

/* Sets the error's text, as printf would, on one line. */
TSM_PRINTF(2, 3) void tsm_error_set(tsm_error *error, const char *format, ...);

/* Gives their text to TSM_ERROR_MEMORY and TSM_CANCELLED, which can arise anywhere. */
tsm_status tsm_error_explain(tsm_error *error, tsm_status status);

/* Sets the text and yields the status: return TSM_FAIL(error, TSM_ERROR_OPTION, "..."). */
#define TSM_FAIL(error, status, ...) (tsm_error_set(error, __VA_ARGS__), (status))

#endif

/* What a run has to tell the user: the one line of its failure, and its warnings.
 *
 * Nothing is printed here. GDAL's own messages are gathered too, so that a failure stays one line
 * with GDAL's reason folded into it. */
#ifndef IO_MESSAGES_H
#define IO_MESSAGES_H

#include <cpl_port.h>
#include <stdbool.h>

enum { MESSAGE_SIZE = 2048 };

typedef struct messages {
    char error[MESSAGE_SIZE];      /* the first failure, or "" */
    char gdal_error[MESSAGE_SIZE]; /* the first error of GDAL's that is not yet accounted for */
    char **warnings;               /* a string list without repeats */
    int gdal_warning_count;
    bool skips_failures; /* -skipfailures was given */
    size_t skipped_count;
    char hidden[MESSAGE_SIZE]; /* cut out of GDAL's messages: the staging part of a path */
} messages;

/* Routes GDAL's errors and warnings into `m` until messages_close(). */
void messages_open(messages *m);

/* Frees the warnings, and silences GDAL from then on. */
void messages_close(messages *m);

/* Records a failure, followed by GDAL's reason if it gave one. Always returns false. */
bool messages_fail(messages *m, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

/* The same, followed by the meaning of errno. */
bool messages_fail_errno(messages *m, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

/* Records a warning, unless the same one is there already. */
void messages_warn(messages *m, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

/* For a feature that cannot be taken. With -skipfailures, records a warning that it is skipped,
 * with GDAL's reason, and returns true. Otherwise this is messages_fail(). */
bool messages_skip(messages *m, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

/* Whether GDAL has raised an error that is still pending. Many drivers raise one and then return as
 * if all were well, so ask after each call. */
bool messages_gdal_failed(const messages *m);

/* Turns GDAL's pending error into a warning, after a call that the run can do without. */
void messages_gdal_downgrade(messages *m);

/* Drops GDAL's pending error, after an attempt that has an alternative. */
void messages_gdal_forget(messages *m);

#endif

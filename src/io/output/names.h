/* Names that a driver would write into XML or SQL as they are, and so break it. */
#ifndef IO_OUTPUT_NAMES_H
#define IO_OUTPUT_NAMES_H

#include "io/format.h"

/* Replaces the quotes and backslashes in the name of a table or key column, if the format needs
 * that. Returns whether there were any. */
bool names_make_safe_for_sql(char *name, const format *f);

/* Returns the name to give the driver so that the field reads back as `name`, for CPLFree(). */
char *names_escape_field(const char *name, const format *f);

#endif

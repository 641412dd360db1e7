/* The journals beside an SQLite database, such as a GeoPackage. A journal holds part of the old
 * database, and would corrupt a new file put in its place. */
#ifndef IO_FILESYSTEM_JOURNAL_H
#define IO_FILESYSTEM_JOURNAL_H

#include <stdbool.h>

/* Whether another program has the database open or has left a journal. A write-ahead log exists
 * while any program has it open; with `is_being_read` this process does, so only a log with
 * something in it counts. */
bool journal_is_live(const char *database, bool is_being_read);

/* Has SQLite take in a journal that a crash has left. One that is in use stays. */
void journal_recover(const char *database);

#endif

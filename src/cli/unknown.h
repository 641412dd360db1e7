/* What to say of an option that the command does not have. */
#ifndef CLI_UNKNOWN_H
#define CLI_UNKNOWN_H

#include "cli/command.h"

/* Records the failure, with advice: to run ogr2ogr for one of its flags, or else the option that
 * may have been meant. Always returns false. */
bool unknown_refuse(const char *word, const command *c, messages *m);

#endif

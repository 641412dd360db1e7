/* --help and --version. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

/* Prints a command's usage, options and examples on standard output. */
void help_print(const command *c);

/* Prints the versions of toposmooth and of GDAL. */
void help_print_version(void);

#endif

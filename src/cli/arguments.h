/* Reading the command line: the command's own flags, and the library's options as flags too. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/flags.h"

/* Returns the value that was given for an option of the library, or NULL. */
const char *arguments_value(const arguments *a, const char *name);

/* Fills `a` and sets the run's options. Call arguments_free() whatever the outcome. */
bool arguments_parse(arguments *a, int argc, char **argv, const command *c, struct run *r,
                     messages *m);

/* Frees the lists that parsing made. */
void arguments_free(arguments *a);

#endif

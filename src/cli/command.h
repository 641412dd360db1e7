/* What the program can be asked to do. A first argument that is a command's name chooses it. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/outcome.h"

struct run;

typedef struct command {
    const char *name;                    /* NULL for smoothing */
    const char *invocation;              /* as it is typed */
    const char *introduction, *examples; /* the help before and after the common options */
    const char *const *flags;            /* those of flags.c that it takes; NULL for all */
    const char
        *common; /* the options that the help puts first, each with a space after it; or NULL */

    /* The library's options, as in toposmooth.h, or all NULL. Setting one returns the cause of a
     * failure, or NULL. */
    const char *options_title;
    const char *(*option_name)(size_t index);
    const char *(*option_value_name)(size_t index);
    const char *(*option_help)(size_t index);
    const char *(*option_set)(struct run *r, const char *name, const char *value);
    bool needs_tolerance;

    /* Does all of the work but moving the outputs into place. */
    bool (*work)(struct run *r);
    void (*summarize)(const outcome *o, const char *destination_label);
} command;

extern const command smooth_command, pack_command, unpack_command;

#endif

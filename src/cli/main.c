/* toposmooth: choose the command, read its arguments, run it. */
#include "cli/help.h"
#include "cli/run.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

static const command *command_find(const char *word)
{
    static const command *const named[] = {&pack_command, &unpack_command};
    for (size_t i = 0; i < sizeof named / sizeof(const command *); i++) {
        if (strcmp(named[i]->name, word) == 0)
            return named[i];
    }
    return &smooth_command;
}

static int run_main(run *r, int argc, char **argv)
{
    if (!r->job || !r->pack || !r->unpack) {
        messages_fail(&r->messages, "out of memory");
        return EXIT_FAILURE;
    }
    int skipped = r->command->name != NULL;
    if (!arguments_parse(&r->arguments, argc - skipped, argv + skipped, r->command, r,
                         &r->messages))
        return EXIT_USAGE;
    if (r->arguments.help)
        help_print(r->command);
    else if (r->arguments.version)
        help_print_version();
    else if (!run_execute(r))
        return EXIT_FAILURE;
    return EXIT_SUCCESS;
}

static void print_failure(const run *r)
{
    bool is_too_large = r->command == &smooth_command && strstr(r->messages.error, "out of memory");
    fprintf(stderr, "toposmooth: %s%s\n", r->messages.error,
            is_too_large ? "; python -m toposmooth.dask smooths a layer of any size in tiles: see "
                           "cluster.md in the manual"
                         : "");
}

int main(int argc, char **argv)
{
    run r = {.command = command_find(argc > 1 ? argv[1] : ""),
             .job = tsm_job_new(),
             .pack = tsm_pack_new(),
             .unpack = tsm_unpack_new()};
    messages_open(&r.messages);
    int status = run_main(&r, argc, argv);
    if (status != EXIT_SUCCESS)
        print_failure(&r);
    messages_close(&r.messages);
    arguments_free(&r.arguments);
    tsm_job_free(r.job);
    tsm_pack_free(r.pack);
    tsm_unpack_free(r.unpack);
    return status;
}

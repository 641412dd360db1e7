#include "cli/help.h"

#include "cli/flags.h"

#include <cpl_string.h>
#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 22 };

/* Prints `text` from HELP_COLUMN on, wrapped between words; the line is filled to `position`. */
static void text_print_wrapped(const char *text, int position)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (position >= HELP_COLUMN && position + 1 + length > LINE_WIDTH) {
            putchar('\n');
            position = 0;
        }
        int gap = position < HELP_COLUMN ? HELP_COLUMN - position : 1;
        position += printf("%*s%.*s", gap, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

/* Prints options under a heading, which waits for the first of them. */
typedef struct listing {
    const command *command;
    bool of_common; /* whether it lists the common options, or the others */
    const char *heading;
} listing;

static bool option_is_common(const command *c, const char *name)
{
    const char *found = c->common ? strstr(c->common, name) : NULL;
    while (found && found[strlen(name)] != ' ')
        found = strstr(found + 1, name);
    return found != NULL;
}

static void option_print(listing *l, const char *name, const char *value, const char *help)
{
    if (option_is_common(l->command, name) != l->of_common)
        return;
    if (l->heading)
        printf("\n%s:\n", l->heading);
    l->heading = NULL;
    text_print_wrapped(help, printf("  %s %s", name, value ? value : ""));
}

static void options_print(const command *c, bool of_common)
{
    listing l = {c, of_common, of_common ? "Common options" : c->options_title};
    for (size_t i = 0; c->option_name && c->option_name(i); i++)
        option_print(&l, CPLSPrintf("-%s", c->option_name(i)), c->option_value_name(i),
                     c->option_help(i));
    const flag *f;
    for (size_t i = 0; (f = flag_at(i)); i++) {
        if (flag_applies(f, c))
            option_print(&l, f->name, f->value_name, f->help);
        else if (!f->name && !of_common)
            l.heading = f->help;
    }
}

void help_print(const command *c)
{
    fputs(c->introduction, stdout);
    options_print(c, true);
    fputs(c->examples, stdout);
    options_print(c, false);
    puts("\nExit status: 0 done, 1 failed, 2 wrong usage. A failed run leaves DST as it was.");
}

void help_print_version(void)
{
    printf("toposmooth %s (GDAL %s)\n", PACKAGE_VERSION, GDALVersionInfo("RELEASE_NAME"));
}

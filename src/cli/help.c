#include "cli/help.h"

#include "cli/arguments.h"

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

static void option_print(const char *dash, const char *name, const char *value, const char *help)
{
    text_print_wrapped(help, printf("  %s%s %s", dash, name, value ? value : ""));
}

void help_print(const command *c)
{
    fputs(c->introduction, stdout);
    if (c->options_title)
        printf("\n%s:\n", c->options_title);
    for (size_t i = 0; c->option_name && c->option_name(i); i++)
        option_print("-", c->option_name(i), c->option_value_name(i), c->option_help(i));
    puts("\nInput and output:");
    const flag *f;
    for (size_t i = 0; (f = arguments_flag(i)); i++) {
        if (arguments_flag_applies(f, c))
            option_print("", f->name, f->value_name, f->help);
    }
    fputs(c->examples, stdout);
    puts("\nExit status: 0 done, 1 failed, 2 wrong usage. A failed run leaves DST as it was.");
}

void help_print_version(void)
{
    printf("toposmooth %s (GDAL %s)\n", PACKAGE_VERSION, GDALVersionInfo("RELEASE_NAME"));
}

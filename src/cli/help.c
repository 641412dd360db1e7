#include "cli/help.h"

#include "cli/arguments.h"

#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 22 };

static const char introduction[] =
    "Usage: toposmooth [OPTION...] DST SRC [LAYER...]\n"
    "\n"
    "Smooths the lines and polygons of SRC into DST. No path moves further than the\n"
    "tolerance, shared boundaries stay shared, and nothing comes to cross or vanish.\n"
    "The LAYERs named, or else all, are smoothed together. DST comes first, as in\n"
    "ogr2ogr, and both may be in any vector format that GDAL has.\n";

static const char examples[] =
    "\n"
    "Examples:\n"
    "  Smooth a coast, moving it by at most 200 m (the unit is the layer's):\n"
    "    toposmooth -tolerance 200 smooth.shp coast.shp\n"
    "  Smooth two layers together, so that the rivers still meet the coast:\n"
    "    toposmooth -tolerance 50 smooth.gpkg map.gpkg coast rivers\n"
    "  Add a smoothed layer beside its source, and keep the figures:\n"
    "    toposmooth -overwrite -nln smooth -report run.json map.gpkg map.gpkg lakes\n"
    "\n"
    "Exit status: 0 done, 1 failed, 2 wrong usage. A failed run leaves DST as it was.\n";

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

void help_print(void)
{
    fputs(introduction, stdout);
    puts("\nSmoothing:");
    for (size_t i = 0; tsm_option_name(i); i++)
        option_print("-", tsm_option_name(i), tsm_option_value_name(i), tsm_option_help(i));
    puts("\nInput and output:");
    const flag *f;
    for (size_t i = 0; (f = arguments_flag(i)); i++)
        option_print("", f->name, f->value_name, f->help);
    fputs(examples, stdout);
}

void help_print_version(void)
{
    printf("toposmooth %s (GDAL %s)\n", PACKAGE_VERSION, GDALVersionInfo("RELEASE_NAME"));
}

/* The promises hold on named layers.
 *
 * usage: test_fixtures [FILE]
 * A line of a file is: name, tab, tolerance (0 for the default; " max_angle=DEG" and
 * " move_junctions" may follow), then a tab and WKT for each feature. With PROPERTY_STRICT set,
 * FILE must be smoothed in full.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"
#include "oracles/promises.h"

typedef struct {
    const char *name, *fields;
    bool strict;
} fixture;

static bool parse(const char *fields, settings *options, layer *input)
{
    static const char ANGLE[] = " max_angle=", MOVING[] = " move_junctions";
    char *rest;
    options->tolerance = strtod(fields, &rest);
    if (strncmp(rest, ANGLE, strlen(ANGLE)) == 0)
        options->max_angle = strtod(rest + strlen(ANGLE), &rest);
    options->moves_junctions = strncmp(rest, MOVING, strlen(MOVING)) == 0;
    rest += options->moves_junctions ? strlen(MOVING) : 0;
    return *rest == '\t' && layer_add_wkt(input, rest + 1);
}

static void check_fixture(const void *row)
{
    const fixture *given = row;
    settings options = {.max_angle = DEFAULT_MAX_ANGLE, .threads = 1, .strict = given->strict};
    layer input = {0};
    if (CHECK(parse(given->fields, &options, &input))) {
        check_result found = check_promises(given->name, &input, options);
        CHECK(found.faithful || !given->strict);
    }
    layer_free(&input);
}

static void run_file(const char *name, bool strict)
{
    FILE *file = fopen(name, "r");
    if (!file) {
        perror(name);
        exit(EXIT_FAILURE);
    }
    static char line[1 << 22];
    while (fgets(line, sizeof line, file)) {
        if (line[0] == '#' || line[0] == '\n')
            continue;
        char *end_of_name = line + strcspn(line, "\t\n");
        fixture given = {line, end_of_name + (*end_of_name != '\0'), strict};
        *end_of_name = '\0';
        test_run_with(given.name, check_fixture, &given);
    }
    fclose(file);
}

int main(int argc, char **argv)
{
    geos_start();
    if (argc > 1) {
        run_file(argv[1], getenv("PROPERTY_STRICT") != NULL);
    } else {
        run_file(FIXTURE_DIRECTORY "/ordinary.tsv", true);
        run_file(FIXTURE_DIRECTORY "/hairline.tsv", false);
    }
    return test_finish();
}

#include "cli/unknown.h"

#include "cli/flags.h"

#include <cpl_string.h>
#include <ctype.h>
#include <string.h>

enum { MOST_LETTERS = 32 };

/* All that ogr2ogr 3.13 has and smoothing lacks, and then those that only pack or unpack lack. */
static const char ogr2ogr_flags[] =
    "-a_coord_epoch -addfields -clipdst -clipdstlayer -clipdstsql -clipdstwhere -ct -ct_opt "
    "-datelineoffset -dateTimeTo -doo -ds_transaction -emptyStrAsNull -fid -fieldmap "
    "-fieldTypeToString -forceNullable -gcp -geomfield -if -lyr_transaction -maxsubfields -mo "
    "-mRes "
    "-noNativeData -nomd -order -relaxedFieldNameMatch -resolveDomains -s_coord_epoch -segmentize "
    "-simplify -skipinvalid -splitlistfields -t_coord_epoch -tps -unsetCoordPrecision "
    "-unsetDefault "
    "-unsetFid -unsetFieldWidth -upsert -wrapdateline -xyRes -zfield -zRes "
    "--debug --formats --format --optfile "
    "-append -clipsrc -dim -explodecollections -gt -limit -makevalid -mapFieldType -nlt "
    "-preserve_fid -skipfailures";

static bool is_flag_of_ogr2ogr(const char *word)
{
    char **names = CSLTokenizeString(ogr2ogr_flags);
    bool found = CSLFindString(names, word) >= 0;
    CSLDestroy(names);
    return found;
}

/* Copies an option's letters in lower case, without dashes, underscores or a value after "=".
 * Returns how many there are. */
static int letters_of(char letters[MOST_LETTERS], const char *word)
{
    int count = 0;
    for (; *word && *word != '=' && count < MOST_LETTERS; word++) {
        if (*word != '-' && *word != '_')
            letters[count++] = (char)tolower((unsigned char)*word);
    }
    return count;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Counts the letters to add, drop, change or swap to turn one word into the other. */
static int edit_distance(const char *a, int a_count, const char *b, int b_count)
{
    int d[MOST_LETTERS + 1][MOST_LETTERS + 1] = {{0}};
    for (int i = 0; i <= a_count; i++) {
        for (int k = 0; k <= b_count; k++) {
            d[i][k] = i + k;
            if (i > 0 && k > 0)
                d[i][k] = least(least(d[i - 1][k], d[i][k - 1]) + 1,
                                d[i - 1][k - 1] + (a[i - 1] != b[k - 1]));
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                d[i][k] = least(d[i][k], d[i - 2][k - 2] + 1);
        }
    }
    return d[a_count][b_count];
}

typedef struct guess {
    char letters[MOST_LETTERS]; /* of the unknown word */
    int count;
    int distance; /* of the best so far, or the least that is too far */
    const char *dash, *name;
} guess;

/* The first three or more letters of a name count as one slip. */
static void guess_try(guess *g, const char *dash, const char *name)
{
    char letters[MOST_LETTERS];
    int count = letters_of(letters, name);
    int distance = edit_distance(g->letters, g->count, letters, count);
    if (g->count >= 3 && g->count < count && memcmp(g->letters, letters, (size_t)g->count) == 0)
        distance = 1;
    if (distance < g->distance) {
        g->distance = distance;
        g->dash = dash;
        g->name = name;
    }
}

/* Finds the command's option that is nearest to `word`, allowing a slip for every three letters. */
static guess guess_make(const char *word, const command *c)
{
    guess g = {0};
    g.count = letters_of(g.letters, word);
    g.distance = least(g.count / 3, 3) + 1;
    for (size_t i = 0; c->option_name && c->option_name(i); i++)
        guess_try(&g, "-", c->option_name(i));
    for (size_t i = 0; flag_at(i); i++) {
        if (flag_applies(flag_at(i), c))
            guess_try(&g, "", flag_at(i)->name);
    }
    return g;
}

bool unknown_refuse(const char *word, const command *c, messages *m)
{
    if (is_flag_of_ogr2ogr(word))
        return messages_fail(
            m, "%s is an option of ogr2ogr that %s does not have: run ogr2ogr with it first%s",
            word, c->invocation,
            EQUAL(word, "-simplify") && !c->name ? ", or simplify with -as lines -tolerance D"
                                                 : "");
    guess g = guess_make(word, c);
    if (g.name)
        return messages_fail(m, "unknown option %s: did you mean %s%s?", word, g.dash, g.name);
    return messages_fail(m, "unknown option %s (see %s --help)", word, c->invocation);
}

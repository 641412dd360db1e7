#include "io/splines/dxf.h"
#include "io/text.h"

#include <string.h>

/* A string of extended data has 255 bytes at most. AutoCAD holds it in UTF-16, after a header. */
enum { MOST_BYTES = 255, GROUP_OVERHEAD = 4 };

/* Text on its way into groups. */
typedef struct chunker {
    FILE *file;
    int code;
    size_t used; /* of the group that is open */
    size_t total;
} chunker;

void dxf_word(const dxf *x, int code, const char *word)
{
    fprintf(x->file, "%3d\n%s\n", code, word);
}

void dxf_words(const dxf *x, const char *words)
{
    for (bool is_code = true; *words; is_code = !is_code) {
        int length = (int)strcspn(words, " ");
        fprintf(x->file, "%*.*s\n", is_code ? 3 : 0, length, words);
        words += length + (words[length] == ' ');
    }
}

void dxf_integer(const dxf *x, int code, long long value)
{
    fprintf(x->file, "%3d\n%lld\n", code, value);
}

void dxf_number(const dxf *x, int code, double value)
{
    dxf_word(x, code, text_of_number(value).at);
}

void dxf_point(const dxf *x, int code, double east, double north, double z)
{
    dxf_number(x, code, east);
    dxf_number(x, code + 10, north);
    dxf_number(x, code + 20, z);
}

void dxf_reference(const dxf *x, int code, dxf_handle handle)
{
    fprintf(x->file, "%3d\n%llX\n", code, handle);
}

void dxf_start(const dxf *x, const char *kind, dxf_handle handle, dxf_handle owner)
{
    dxf_word(x, 0, kind);
    dxf_reference(x, 5, handle);
    dxf_reference(x, 330, owner);
}

/* A piece is one character or one escape, and is never cut. */
static void chunker_add(chunker *c, const char *piece)
{
    size_t length = strlen(piece);
    if (c->used + length > MOST_BYTES) {
        if (c->file)
            fprintf(c->file, "\n%3d\n", c->code);
        c->used = 0;
        c->total += GROUP_OVERHEAD;
    }
    if (c->file)
        fputs(piece, c->file);
    c->used += length;
    c->total += 2 * length;
}

/* DXF has ^J for a line feed and so on, "^ " for a caret, and \U+00E9 or \M+1xxxx for any
 * character. `rest` is what follows, to tell a backslash that would start one of those. */
static short_text character_escape(unsigned c, const char *rest, bool is_name)
{
    short_text text = text_of_character(c);
    bool starts_escape = c == '\\' && rest[0] && strchr("UuMm", rest[0]) && rest[1] == '+';
    if (c < ' ' || c == '^')
        snprintf(text.at, sizeof text.at, "^%c", c == '^' ? ' ' : (int)c + '@');
    else if (starts_escape || (is_name && c == '='))
        snprintf(text.at, sizeof text.at, "\\U+%04X", c);
    return text;
}

static void chunker_add_text(chunker *c, const char *text, bool is_name)
{
    for (unsigned character; (character = text_next(&text));)
        chunker_add(c, character_escape(character, text, is_name).at);
}

size_t dxf_pair(FILE *file, int brace_code, int text_code, const char *name, const char *value)
{
    chunker c = {.file = file, .code = text_code, .total = 3 * GROUP_OVERHEAD};
    if (file)
        fprintf(file, "%3d\n{\n%3d\n", brace_code, text_code);
    chunker_add_text(&c, name, true);
    if (value) {
        chunker_add(&c, "=");
        chunker_add_text(&c, value, false);
    }
    if (file)
        fprintf(file, "\n%3d\n}\n", brace_code);
    return c.total;
}

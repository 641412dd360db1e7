#include "io/text.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdbool.h>

enum { MOST_BYTES = 4, LAST_CHARACTER = 0x10FFFF };

/* The first character that needs 1, 2, 3 and 4 bytes. */
static const unsigned least_of_length[MOST_BYTES + 1] = {0, 0, 0x80, 0x800, 0x10000};

static bool character_is_valid(unsigned c, int length)
{
    bool is_surrogate = c >= 0xD800 && c <= 0xDFFF;
    return c >= least_of_length[length] && c <= LAST_CHARACTER && !is_surrogate;
}

unsigned text_next(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    int length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : bytes[0] >= 0xC0 ? 2 : 1;
    unsigned c = bytes[0] & (0xFFU >> length);
    int taken = 1;
    while (taken < length && (bytes[taken] & 0xC0) == 0x80)
        c = c << 6 | (bytes[taken++] & 0x3FU);
    if (length > 1 && taken == length && character_is_valid(c, length)) {
        *text += length;
        return c;
    }
    *text += bytes[0] != 0;
    return bytes[0];
}

short_text text_of_character(unsigned character)
{
    short_text text = {{0}};
    int length = MOST_BYTES;
    while (character < least_of_length[length])
        length--;
    for (int i = length - 1; i > 0; i--, character >>= 6)
        text.at[i] = (char)(0x80 | (character & 0x3F));
    text.at[0] = (char)(length > 1 ? (0xFF00U >> length & 0xFF) | character : character);
    return text;
}

short_text text_of_number(double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    short_text text;
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        CPLsnprintf(text.at, sizeof text.at, formats[i], value);
        if (CPLAtof(text.at) == value)
            break;
    }
    return text;
}

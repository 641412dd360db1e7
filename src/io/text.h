/* Characters and numbers, for the files that are written without a driver. */
#ifndef IO_TEXT_H
#define IO_TEXT_H

typedef struct short_text {
    char at[32];
} short_text;

/* Takes the next character from UTF-8, or 0 at the end. A byte that is not UTF-8 is taken as
 * Latin-1, so that any text gives valid characters and none of its bytes is lost. */
unsigned text_next(const char **text);

/* Encodes a character in UTF-8. */
short_text text_of_character(unsigned character);

/* Prints a number with as many digits as it takes to read back the same, and with a decimal point
 * in every locale. */
short_text text_of_number(double value);

#endif

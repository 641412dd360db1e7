/* The few lines that end a successful run. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H

#include "cli/outcome.h"

/* Prints the summary of smoothing. */
void summary_print(const outcome *o, const char *destination_label);

/* Prints the summary of toposmooth pack. */
void summary_print_packed(const outcome *o, const char *destination_label);

/* Prints the summary of toposmooth unpack. */
void summary_print_unpacked(const outcome *o, const char *destination_label);

#endif

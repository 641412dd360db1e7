/* The few lines that end a successful run. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H

#include "cli/outcome.h"

void summary_print(const outcome *o, const char *destination_label);
void summary_print_packed(const outcome *o, const char *destination_label);
void summary_print_unpacked(const outcome *o, const char *destination_label);

#endif

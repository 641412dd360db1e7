/* The command's warnings, as NOTICEs. */
#ifndef SQL_NOTICES_H
#define SQL_NOTICES_H

#include "toposmooth.h"

/* Raises a NOTICE for each thing that a successful run could not do, and for each hint. */
void notices_raise(tsm_job *job);

#endif

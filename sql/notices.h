/* What a successful run has to admit, as the command's warnings do. */
#ifndef SQL_NOTICES_H
#define SQL_NOTICES_H

#include "toposmooth.h"

void notices_give(tsm_job *job);

#endif

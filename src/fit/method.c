#include "fit/method.h"

#include "fit/local/local.h"
#include "fit/lsq/lsq.h"
#include "fit/sdm/sdm.h"
#include "fit/topdown/topdown.h"

static const tsm_method methods[] = {
    {"lsq", tsm_lsq_start, tsm_lsq_fit, tsm_lsq_free, false, false},
    {"topdown", tsm_topdown_start, tsm_topdown_fit, tsm_topdown_free, true, true},
    {"sdm", tsm_sdm_start, tsm_sdm_fit, tsm_sdm_free, false, true},
    {"local", tsm_local_start, tsm_local_fit, tsm_local_free, false, true},
};

const tsm_method *tsm_method_at(size_t index)
{
    return index < sizeof methods / sizeof *methods ? &methods[index] : NULL;
}

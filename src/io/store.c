#include "io/store.h"

static const char *job_add(void *job, const void *wkb, size_t size)
{
    return tsm_job_add(job, wkb, size) == TSM_OK ? NULL : tsm_job_error(job);
}

static const char *job_add_locked(void *job, const void *wkb, size_t size)
{
    return tsm_job_add_locked(job, wkb, size) == TSM_OK ? NULL : tsm_job_error(job);
}

static const char *job_add_barrier(void *job, const void *wkb, size_t size)
{
    return tsm_job_add_barrier(job, wkb, size) == TSM_OK ? NULL : tsm_job_error(job);
}

static const char *job_set_tolerance(void *job, size_t slot, const char *length)
{
    return tsm_job_set_tolerance(job, slot, length) == TSM_OK ? NULL : tsm_job_error(job);
}

static const char *job_get(void *job, size_t slot, const unsigned char **wkb, size_t *size)
{
    return tsm_job_result(job, slot, wkb, size) == TSM_OK ? NULL : tsm_job_error(job);
}

static bool job_is_dropped(void *job, size_t slot)
{
    return tsm_job_is_dropped(job, slot);
}

store store_of_job(tsm_job *job)
{
    return (store){.owner = job,
                   .add = job_add,
                   .add_locked = job_add_locked,
                   .add_barrier = job_add_barrier,
                   .set_tolerance = job_set_tolerance,
                   .get = job_get,
                   .is_dropped = job_is_dropped,
                   .takes_curves = true};
}

static const char *pack_add(void *pack, const void *wkb, size_t size)
{
    return tsm_pack_add(pack, wkb, size) == TSM_OK ? NULL : tsm_pack_error(pack);
}

store store_of_pack(tsm_pack *pack)
{
    return (store){.owner = pack, .add = pack_add};
}

static const char *unpack_get(void *unpack, size_t slot, const unsigned char **wkb, size_t *size)
{
    return tsm_unpack_feature(unpack, slot, wkb, size) == TSM_OK ? NULL : tsm_unpack_error(unpack);
}

store store_of_unpack(tsm_unpack *unpack)
{
    return (store){.owner = unpack, .get = unpack_get};
}

#include "pipeline/reuse_proofs.h"

/* Whether two chords are equal in all that the certifier looks at. */
static bool is_same_chord(const tsm_trace *a, size_t i, const tsm_trace *b, size_t j)
{
    bool same = a->marks.at[i].is_kept == b->marks.at[j].is_kept;
    for (size_t end = 0; same && end < 2; end++)
        same = tsm_same(a->points.at[i + end], b->points.at[j + end]) &&
               a->marks.at[i + end].position == b->marks.at[j + end].position;
    for (size_t k = 0; same && k < 4; k++)
        same = tsm_same(a->cubics.at[i].c[k], b->cubics.at[j].c[k]);
    return same;
}

/* Several chords can start at one position, where a curve rounds a corner from outside. */
void tsm_reuse_proofs(tsm_trace *trace, const tsm_trace *earlier)
{
    const tsm_mark *old = earlier->marks.at;
    size_t next = 0, count = earlier->cubics.count;
    for (size_t i = 0; i < trace->cubics.count; i++) {
        tsm_mark *mark = &trace->marks.at[i];
        while (next < count && old[next].position < mark->position)
            next++;
        for (size_t j = next; j < count && old[j].position == mark->position; j++) {
            if (is_same_chord(trace, i, earlier, j)) {
                mark->leash = old[j].leash;
                next = j + 1;
                break;
            }
        }
    }
}

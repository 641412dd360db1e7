/* A chord must never inherit a proof that was made for anything but itself. */
#include "harness.h"
#include "pipeline/reuse_proofs.h"

enum { CHORDS = 4 };

typedef struct {
    tsm_point points[CHORDS + 1];
    tsm_mark marks[CHORDS + 1];
    tsm_cubic cubics[CHORDS];
} storage;

/* Chords 1 and 2 start at one position. */
static storage laid(void)
{
    static const double positions[CHORDS + 1] = {0, 1, 1, 2, 3};
    storage s = {0};
    for (int i = 0; i <= CHORDS; i++) {
        s.points[i] = (tsm_point){i, 0};
        s.marks[i] = tsm_mark_at(positions[i], i);
    }
    return s;
}

static tsm_trace trace_of(storage *s)
{
    return (tsm_trace){.points = {s->points, CHORDS + 1, CHORDS + 1},
                       .marks = {s->marks, CHORDS + 1, CHORDS + 1},
                       .cubics = {s->cubics, CHORDS, CHORDS}};
}

/* A bit for each chord that has come by its earlier proof. */
static unsigned inherited(storage now)
{
    storage before = laid();
    for (int i = 0; i < CHORDS; i++)
        before.marks[i].leash = (float)i / CHORDS;
    tsm_trace trace = trace_of(&now), earlier = trace_of(&before);
    tsm_reuse_proofs(&trace, &earlier);
    unsigned bits = 0;
    for (int i = 0; i < CHORDS; i++) {
        CHECK(now.marks[i].leash == TSM_UNCERTIFIED || now.marks[i].leash == before.marks[i].leash);
        bits |= (unsigned)(now.marks[i].leash != TSM_UNCERTIFIED) << i;
    }
    return bits;
}

static void only_unchanged_chords_inherit(void)
{
    storage bent = laid(), moved = laid(), rematched = laid(), kept = laid();
    bent.cubics[1].c[3].y = 1e-300;
    moved.points[2].y = 1e-300;
    rematched.marks[CHORDS].position = 3.5;
    kept.marks[0].is_kept = true;
    CHECK(inherited(laid()) == 0xF);
    CHECK(inherited(bent) == 0xD);
    CHECK(inherited(moved) == 0x9);
    CHECK(inherited(rematched) == 0x7);
    CHECK(inherited(kept) == 0xE);
}

int main(void)
{
    RUN(only_unchanged_chords_inherit);
    return test_finish();
}

/* Making the moves. Vertices that are no longer needed go onto the chords of their neighbours, and
 * are taken out. Wherever the certifier finds a fault, the vertices there go less far, and at last
 * stay: so the patch is always one that has been proved. */
#include "certify/motion.h"
#include "relax/step.h"

/* In tolerances. The rest is for the curve. */
#define LONGEST_LEASH 0.88

/* A chord that replaces vertices: its length and its distance from them in the scale, and that
 * distance in the room that they have. */
#define LONGEST_CHORD 0.75
#define CHORD_OFFSET 0.03
#define CHORD_OFFSET_PER_ROOM 0.25

/* On a line that a coarser step will follow, the scale counts so many times for that. */
#define AHEAD 1.6

/* The gap that whatever moves must end up with: in a segment's length, and at most in tolerances.
 * It is more than a zone needs (zone/zone.c). */
#define PINCH_PER_LENGTH 5e-4
#define WIDEST_PINCH 3e-3

/* Nor may it end up turning back more sharply than this cosine. */
#define SHARPEST_TIP (-0.9995)

/* What free rings count for in the mean move. */
#define RING_WEIGHT 0.1

/* A vertex goes so many quarters of its way. Its neighbour goes at most one more. */
enum { WHOLE_WAY = 4, MOST_DROPPED = 16, CAUTIOUS_PROOFS = 12 };

typedef struct {
    tsm_relax_step *step;
    tsm_patch *patch;
    tsm_point *to;
    uint8_t *quarters; /* that count are those at the vertex that stands for its place */
    bool *is_dropped, *is_new, *is_faulty;
    tsm_moving_line *lines; /* one is changed if it has given way since the last proof */
} moving;

static tsm_point goal_of(const moving *m, uint32_t vertex)
{
    double share = (double)m->quarters[tsm_patch_node(m->patch, vertex)] / WHOLE_WAY;
    return tsm_add_scaled(m->patch->points.at[vertex], m->step->loads.at[vertex].move, share);
}

/* Whether a chord can stand for the vertices between these two, once they have all moved. */
static bool can_drop_between(const moving *m, uint32_t first, uint32_t last)
{
    const tsm_patch *patch = m->patch;
    const tsm_vertex *vertices = patch->vertices.at;
    double scale = tsm_relax_step_size(m->step, first);
    if (!m->step->is_last && scale == m->step->scale)
        scale *= AHEAD;
    tsm_point metres = vertices[first].metres;
    tsm_point chord = tsm_in_metres(tsm_sub(m->to[last], m->to[first]), metres);
    if (tsm_length(chord) > LONGEST_CHORD * scale)
        return false;
    for (uint32_t v = first + 1; v < last; v++) {
        tsm_point at = tsm_in_metres(tsm_sub(m->to[v], m->to[first]), metres);
        double most =
            tsm_min(CHORD_OFFSET * scale, CHORD_OFFSET_PER_ROOM * m->step->loads.at[v].room);
        if ((vertices[v].flags & TSM_SAMPLE_FIXED) ||
            ((vertices[v].flags & TSM_SAMPLE_STRAIGHT) &&
             !(vertices[first].flags & vertices[last].flags & TSM_SAMPLE_STRAIGHT)) ||
            tsm_segment_distance2(at, (tsm_point){0, 0}, chord) > most * most)
            return false;
    }
    return true;
}

static void choose_dropped(const moving *m, uint32_t line)
{
    uint32_t end = m->patch->starts.at[line + 1];
    for (uint32_t first = m->patch->starts.at[line], last; first + 1 < end; first = last)
        for (last = first + 1;
             last + 1 < end && last - first <= MOST_DROPPED && can_drop_between(m, first, last + 1);
             last++)
            m->is_dropped[last] = true;
}

static void set_goal(const moving *m, uint32_t vertex, tsm_point goal)
{
    m->is_new[vertex] |= !tsm_same(goal, m->to[vertex]);
    m->to[vertex] = goal;
}

/* Whether the chord between two vertices is within the block, and near enough to its input. */
static bool is_chord_allowed(const moving *m, uint32_t first, uint32_t last)
{
    const tsm_patch *patch = m->patch;
    const tsm_relaxing *how = patch->sheet->how;
    tsm_point a = m->to[first], b = m->to[last];
    uint32_t input = patch->vertices.at[first].input;
    return (last == first + 1 && tsm_same(a, patch->points.at[first]) &&
            tsm_same(b, patch->points.at[last])) ||
           (tsm_box_depth(patch->box, a) > 0 && tsm_box_depth(patch->box, b) > 0 &&
            tsm_certify_chord(&how->globe, a, b, patch->inputs.at + input,
                              patch->vertices.at[last].input - input) <=
                LONGEST_LEASH * tsm_patch_line_at(patch, first)->tolerance);
}

/* Marks three vertices that are left if they move, and then form a needle. */
static void check_tip(const moving *m, const uint32_t vertices[3])
{
    const tsm_point *to = m->to, *from = m->patch->points.at;
    tsm_point before = tsm_sub(to[vertices[1]], to[vertices[0]]),
              after = tsm_sub(to[vertices[2]], to[vertices[1]]);
    double dot = tsm_dot(before, after);
    if (dot >= 0 || dot >= SHARPEST_TIP * tsm_length(before) * tsm_length(after))
        return;
    bool changes = m->is_dropped[vertices[0] + 1] || m->is_dropped[vertices[2] - 1];
    for (int i = 0; i < 3; i++)
        changes |= !tsm_same(to[vertices[i]], from[vertices[i]]);
    for (int i = 0; changes && i < 3; i++)
        m->is_faulty[vertices[i]] = true;
}

/* Sets where the line's vertices go, and marks the new chords that are not allowed. */
static void propose_line(const moving *m, uint32_t line)
{
    uint32_t first = m->patch->starts.at[line], end = m->patch->starts.at[line + 1];
    set_goal(m, first, goal_of(m, first));
    uint32_t start = first, second = first, before = first;
    for (uint32_t last = first + 1; last < end; last++) {
        if (m->is_dropped[last])
            continue;
        set_goal(m, last, goal_of(m, last));
        for (uint32_t v = first + 1; v < last; v++)
            set_goal(m, v,
                     tsm_lerp(m->to[first], m->to[last], (double)(v - first) / (last - first)));
        if (memchr(m->is_new + first, true, last - first + 1) && !is_chord_allowed(m, first, last))
            memset(m->is_faulty + first, true, last - first + 1);
        if (first > start)
            check_tip(m, (uint32_t[]){before, first, last});
        else
            second = last;
        before = first;
        first = last;
    }
    if (m->patch->lines.at[line].ends[1].partner == 2 * line)
        check_tip(m, (uint32_t[]){before, start, second});
}

/* Marks the lines that meet at an end as changed. Where an edge is cut, nothing moves. */
static void change_joint(const moving *m, uint32_t end)
{
    for (uint32_t other = tsm_patch_end(m->patch, end)->clockwise;
         other != end && other != TSM_NO_END; other = tsm_patch_end(m->patch, other)->clockwise)
        m->lines[other / 2].is_changed = true;
}

/* Lets a vertex go so far at most, and its neighbours on the line a little farther each. */
static void hold_back(const moving *m, uint32_t vertex, int quarters)
{
    uint32_t line = m->patch->vertices.at[vertex].line;
    const uint32_t *starts = m->patch->starts.at + line;
    for (int away = quarters - WHOLE_WAY + 1; away < WHOLE_WAY - quarters; away++) {
        int64_t v = (int64_t)vertex + away;
        uint8_t *own = v >= starts[0] && v < starts[1]
                           ? &m->quarters[tsm_patch_node(m->patch, (uint32_t)v)]
                           : NULL;
        if (own && *own > quarters + abs(away)) {
            *own = (uint8_t)(quarters + abs(away));
            if (v == starts[0] || v + 1 == starts[1])
                change_joint(m, 2 * line + (v > starts[0]));
        }
    }
}

/* Keeps the vertices that were to be dropped at and beside this one. False if there were none. */
static bool keep_around(const moving *m, uint32_t vertex)
{
    uint32_t first = vertex, last = vertex;
    while (first > 0 && m->is_dropped[first - 1])
        first--;
    while (last + 1 < m->patch->vertices.count && m->is_dropped[last + 1])
        last++;
    bool were_dropped = first < last || m->is_dropped[vertex];
    memset(m->is_dropped + first, false, last - first + 1);
    memset(m->is_new + first, true, last - first + 1);
    return were_dropped;
}

/* Gives way at every fault: first by dropping nothing there, then by going less far. False if there
 * was no fault. */
static bool give_way(const moving *m, int proofs)
{
    size_t count = m->patch->vertices.count;
    bool has_fault = false;
    memset(m->is_new, false, count);
    for (size_t line = 0; line < m->patch->lines.count; line++)
        m->lines[line].is_changed = false;
    for (const bool *at = m->is_faulty;
         (at = memchr(at, true, count - (size_t)(at - m->is_faulty)));) {
        uint32_t v = (uint32_t)(at - m->is_faulty);
        has_fault = true;
        uint32_t line = m->patch->vertices.at[v].line;
        bool was_kept = m->is_new[v] || (m->lines[line].is_changed && m->lines[line].is_rigid);
        m->lines[line].is_changed = true;
        m->is_faulty[v] = false;
        if ((keep_around(m, v) || was_kept) && proofs <= CAUTIOUS_PROOFS)
            continue;
        int quarters = m->quarters[tsm_patch_node(m->patch, v)];
        hold_back(m, v, proofs <= CAUTIOUS_PROOFS && quarters > 0 ? quarters - 1 : 0);
    }
    return has_fault;
}

/* Chooses the vertices of the line to drop, and notes whether it has anything to prove. */
static void prepare_line(const moving *m, uint32_t line)
{
    const tsm_patch *patch = m->patch;
    const tsm_point *from = patch->points.at;
    uint32_t first = patch->starts.at[line], end = patch->starts.at[line + 1];
    m->lines[line] = (tsm_moving_line){.is_rigid = patch->lines.at[line].is_rigid};
    if (!patch->lines.at[line].moves)
        return;
    for (uint32_t v = first; v < end; v++)
        m->to[v] = tsm_add(from[v], m->step->loads.at[v].move);
    if (!m->lines[line].is_rigid)
        choose_dropped(m, line);
    for (uint32_t v = first; v < end; v++) {
        m->is_new[v] = m->is_dropped[v];
        m->lines[line].is_changed |= m->is_dropped[v] || !tsm_same(m->to[v], from[v]);
        m->to[v] = from[v];
    }
}

static bool find_provable_moves(const moving *m, tsm_motion *motion)
{
    const tsm_patch *patch = m->patch;
    memset(m->quarters, WHOLE_WAY, patch->vertices.count);
    for (uint32_t v = 0; v < patch->vertices.count; v++)
        m->to[v] = patch->points.at[v];
    for (uint32_t line = 0; line < patch->lines.count; line++)
        prepare_line(m, line);
    int proofs = 0;
    do {
        for (uint32_t line = 0; line < patch->lines.count; line++)
            if (m->lines[line].is_changed)
                propose_line(m, line);
        if (!tsm_certify_motion(motion, m->is_faulty, patch->sheet->progress) ||
            tsm_progress_poll(patch->sheet->progress) != TSM_OK)
            return false;
    } while (give_way(m, ++proofs));
    return true;
}

static void apply_moves(const moving *m)
{
    tsm_patch *patch = m->patch;
    bool is_on_globe = tsm_globe_exists(&patch->sheet->how->globe);
    uint32_t count = 0;
    for (uint32_t line = 0, v = 0; line < patch->lines.count; line++) {
        for (; v < patch->starts.at[line + 1]; v++) {
            if (m->is_dropped[v])
                continue;
            patch->points.at[count] = m->to[v];
            patch->vertices.at[count] = patch->vertices.at[v];
            if (is_on_globe && patch->lines.at[line].moves)
                patch->vertices.at[count].metres =
                    tsm_globe_metres(&patch->sheet->how->globe, m->to[v].y);
            count++;
        }
        patch->starts.at[line + 1] = count;
    }
    patch->points.count = patch->vertices.count = count;
}

/* Any line that comes to no junction in the patch counts as part of one. What its edge does outside
 * must not matter. */
static bool is_on_free_ring(const tsm_sheet *sheet, const tsm_patch_line *line)
{
    const tsm_edge *edge = &sheet->graph->edges[line->edge];
    int64_t low = line->first - (line->direction < 0 ? line->steps : 0);
    return edge->kind == TSM_EDGE_RING ||
           ((low > 0 || edge->is_cut[0]) &&
            (low + line->steps < tsm_sheet_steps(sheet, line->edge) || edge->is_cut[1]));
}

/* Returns the mean length of the moves, in which those of free rings count as none. A move that
 * could not be allowed is cancelled at once, since it would be slow to refuse. */
static double measure_moves(tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    double sum = 0, weights = DBL_MIN;
    for (uint32_t i = 0; i < patch->lines.count; i++) {
        const tsm_patch_line *line = &patch->lines.at[i];
        bool is_ring = is_on_free_ring(patch->sheet, line);
        for (uint32_t v = patch->starts.at[i]; line->moves && v < patch->starts.at[i + 1]; v++) {
            tsm_load *load = &step->loads.at[v];
            double length = tsm_patch_length(patch, v, load->move);
            if (!(length < 2 * patch->sheet->level))
                load->move = (tsm_point){0, 0};
            else if (length > 0 && !line->is_rigid) {
                sum += is_ring ? 0 : length * load->weight;
                weights += is_ring ? RING_WEIGHT * load->weight : load->weight;
            }
        }
    }
    return sum / weights;
}

bool tsm_relax_step_move(tsm_relax_step *step)
{
    const tsm_relaxing *how = step->patch->sheet->how;
    size_t count = step->patch->vertices.count;
    step->mean_move = measure_moves(step);
    bool *marks = tsm_alloc_zeroed(3 * count, sizeof *marks);
    moving m = {.step = step,
                .patch = step->patch,
                .to = tsm_alloc(count, sizeof *m.to),
                .quarters = tsm_alloc(count, sizeof *m.quarters),
                .lines = tsm_alloc(step->patch->lines.count, sizeof *m.lines)};
    bool is_done = marks && m.to && m.quarters && m.lines;
    if (is_done) {
        m.is_dropped = marks;
        m.is_new = marks + count;
        m.is_faulty = marks + 2 * count;
        tsm_motion motion = {&step->index,
                             step->patch->starts.at,
                             m.to,
                             m.is_new,
                             m.lines,
                             PINCH_PER_LENGTH,
                             WIDEST_PINCH * step->patch->sheet->level /
                                 tsm_globe_longest_unit(&how->globe),
                             NULL};
        is_done = find_provable_moves(&m, &motion);
        free(motion.sweeps);
    }
    if (is_done)
        apply_moves(&m);
    free(marks);
    free(m.to);
    free(m.quarters);
    free(m.lines);
    return is_done;
}

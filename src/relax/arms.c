/* Which junctions move, and which of their edges bend as one line. */
#include "relax/sheet.h"

#define LOOK_AHEAD 2.0
#define MOST_MOVING_TURN (110 * M_PI / 180)

enum { MOST_ARMS = 12, CROWD = 32 };

/* The most that two of so many arms may turn, and still be one line. */
static double most_turn(const tsm_relaxing *how, size_t count, bool moves)
{
    if (moves)
        return count == 2 ? INFINITY : MOST_MOVING_TURN;
    return count == 2 ? 2 * how->through_angle : how->through_angle;
}

/* Pairs the ends at one junction, the straightest pair first. */
static void pair_straightest(tsm_sheet *sheet, const tsm_end *ends, const tsm_point *ahead,
                             size_t count, double most)
{
    for (size_t round = 0; round < count / 2; round++) {
        uint32_t a = TSM_NO_END, b = TSM_NO_END;
        double least = most;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = i + 1; sheet->arms[ends[i].number].partner == TSM_NO_END && j < count;
                 j++) {
                double turn = tsm_angle(ahead[i], tsm_scale(ahead[j], -1));
                if (turn < least && sheet->arms[ends[j].number].partner == TSM_NO_END) {
                    least = turn;
                    a = ends[i].number;
                    b = ends[j].number;
                }
            }
        }
        if (a == TSM_NO_END)
            return;
        sheet->arms[a].partner = b;
        sheet->arms[b].partner = a;
    }
}

static void visit_junction(void *context, const tsm_end *ends, size_t count)
{
    tsm_sheet *sheet = context;
    for (size_t i = 0; count > CROWD && i < count && ends[i].number != TSM_NO_END; i++)
        sheet->arms[ends[i].number].is_crowded = true;
    if (count < 2 || count > MOST_ARMS || ends[count - 1].number == TSM_NO_END)
        return;
    const tsm_relaxing *how = sheet->how;
    tsm_point metres = tsm_globe_metres(&how->globe, ends[0].at.y), ahead[MOST_ARMS];
    for (size_t i = 0; i < count; i++)
        ahead[i] = tsm_graph_look_ahead(sheet->graph, ends[i].number,
                                        LOOK_AHEAD * tsm_sheet_tolerance(sheet, ends[i].number / 2),
                                        metres);
    bool is_cut = tsm_end_is_cut(sheet->graph, ends[0].number);
    if (count == 2 && !is_cut && how->corner_angle > 0 &&
        tsm_angle(ahead[0], tsm_scale(ahead[1], -1)) >= how->corner_angle * (1 - 1e-9))
        return;
    /* An edge that only comes back to its start has free ends there. */
    bool moves =
        is_cut || (how->moves_junctions && (count > 2 || ends[0].number != (ends[1].number ^ 1)));
    for (size_t i = 0; i < count; i++)
        moves &= !sheet->graph->edges[ends[i].number / 2].is_locked;
    for (size_t i = 0; i < count; i++)
        sheet->arms[ends[i].number].moves = moves;
    pair_straightest(sheet, ends, ahead, count, most_turn(sheet->how, count, moves));
}

tsm_status tsm_sheet_pair_arms(tsm_sheet *sheet, const tsm_layer *layer)
{
    const tsm_graph *graph = sheet->graph;
    if (!(sheet->arms = tsm_alloc(2 * graph->edge_count, sizeof *sheet->arms)))
        return TSM_ERROR_MEMORY;
    for (uint32_t end = 0; end < 2 * graph->edge_count; end++) {
        bool is_ring = graph->edges[end / 2].kind == TSM_EDGE_RING;
        sheet->arms[end] = (tsm_arm){is_ring ? end ^ 1 : TSM_NO_END, is_ring, false};
    }
    tsm_points pins = {0};
    bool is_ready = TSM_APPEND(pins, layer->pins);
    for (size_t i = 0; is_ready && i < layer->paths.count; i++)
        if (layer->paths.at[i].kind == TSM_PATH_SPOT && layer->paths.at[i].count > 0)
            is_ready = TSM_PUSH(pins, layer->vertices.points.at[layer->paths.at[i].first]);
    tsm_status status =
        is_ready ? tsm_graph_visit_junctions(graph, &pins, visit_junction, sheet, sheet->progress)
                 : TSM_ERROR_MEMORY;
    free(pins.at);
    return status;
}

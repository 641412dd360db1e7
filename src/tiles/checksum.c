/* Whether all tiles agree, from one number for each.
 *
 * Each use of an edge takes the hash of the edge's line off the sum, in the tile that has the use.
 * The tile that counts the edge adds its own hash once for every use. If all have the same line,
 * that comes to 0. The ends that meet at a junction do the same with the place that it has moved
 * to.
 */
#include "graph/ends.h"
#include "tiles/tile.h"

typedef struct {
    const tsm_tile *tile;
    const tsm_assembler *assembler;
    uint64_t sum;
} summing;

/* The edge as it is written. */
static tsm_output_path line_of(const tsm_assembler *a, uint32_t edge)
{
    const tsm_line *line = &a->lines[edge];
    return line->points ? (tsm_output_path){.points = line->points, .count = line->count}
                        : (tsm_output_path){.points = tsm_graph_points(a->graph, edge),
                                            .count = tsm_graph_segments(a->graph, edge) + 1};
}

static uint64_t hash_of_line(tsm_output_path line)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < line.count; i++)
        hash += tsm_point_hash(line.points[i]);
    return hash;
}

static void add_junction(void *context, const tsm_end *ends, size_t count)
{
    summing *s = context;
    for (size_t i = 0; i < count; i++) {
        if (s->tile->roles[ends[i].number / 2] != TSM_EDGE_COUNTED)
            continue;
        tsm_output_path line = line_of(s->assembler, ends[i].number / 2);
        uint64_t hash = tsm_point_hash(line.points[ends[i].number % 2 ? line.count - 1 : 0]);
        s->sum += (i == 0 ? count * hash : 0) - hash;
    }
}

tsm_status tsm_tile_checksum(const tsm_tile *tile, const tsm_assembler *assembler,
                             uint64_t *checksum, tsm_progress *progress)
{
    const tsm_graph *graph = assembler->graph;
    summing s = {tile, assembler, 0};
    uint64_t *weights = tsm_alloc_zeroed(graph->edge_count, sizeof *weights);
    if (!weights)
        return TSM_ERROR_MEMORY;
    for (size_t number = 0; number < tile->chunks.count; number++) {
        for (uint32_t i = 0; i < tile->places[number].uses; i++) {
            uint32_t edge = tsm_chunk_use(&tile->places[number], graph, i).edge;
            weights[edge] += tile->roles[edge] == TSM_EDGE_COUNTED;
            weights[edge] -= tile->chunks.at[number]->is_own;
        }
    }
    for (uint32_t edge = 0; edge < graph->edge_count; edge++)
        s.sum += weights[edge] ? weights[edge] * hash_of_line(line_of(assembler, edge)) : 0;
    free(weights);
    tsm_status status =
        tsm_graph_visit_junctions(graph, &(tsm_points){0}, add_junction, &s, progress);
    *checksum = s.sum;
    return status;
}

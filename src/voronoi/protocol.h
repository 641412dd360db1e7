/* What the library and toposmooth-voronoi say to each other, in the machine's own byte order.
 *
 *     request   header, then for each point x and y, then for each point one byte: 1 if a segment
 *               runs from it to the next point. Segments meet only at their ends.
 *     reply     header, the nodes, 2 * points + 1 offsets of 32 bits, the sides.
 *
 * Site 2 i is point i, and site 2 i + 1 the segment from it. The cell of site s has the sides from
 * offset s up to offset s + 1, anticlockwise. A cell has none if its site is absent, repeats an
 * earlier point, or is on the convex hull of all the points.
 */
#ifndef TSM_PROTOCOL_H
#define TSM_PROTOCOL_H

#include <stdint.h>

#define TSM_VORONOI_MAGIC 0x564d5354U /* "TSMV" */
#define TSM_VORONOI_VERSION 1U

/* There are fewer than 12 sides for each point, and they are counted in 32 bits. */
#define TSM_VORONOI_MOST_POINTS (UINT32_MAX / 12)

/* The exit statuses. */
enum { TSM_VORONOI_BAD_REQUEST = 2, TSM_VORONOI_NO_MEMORY = 3, TSM_VORONOI_FAILED = 4 };

typedef struct {
    uint32_t magic, version;
    uint32_t points;
    uint32_t nodes, sides; /* 0 in a request */
} tsm_voronoi_header;

/* The centre and radius of an empty circle that touches three sites. */
typedef struct {
    double x, y, clearance;
} tsm_voronoi_node;

/* A Voronoi edge as one of its two cells sees it. It ends where the cell's next side starts. */
typedef struct {
    uint32_t neighbour; /* the site across it */
    uint32_t node;      /* where it starts */
} tsm_voronoi_side;

#endif

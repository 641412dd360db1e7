/* toposmooth-voronoi: the Voronoi diagram of points and segments, from standard input to standard
 * output as voronoi/protocol.h describes.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 * It is built on CGAL's segment Delaunay graph, which is under that licence: Karavelas, "A robust
 * and efficient implementation for the segment Voronoi diagram".
 */
#include "voronoi/protocol.h"

#include <stdexcept>

/* CGAL's own, for std::string, logs every warning to a file in the working directory, and exits if
 * it cannot. Its calls prefer this one. */
namespace CORE
{
inline void core_error(const char *message, const char *, int, bool is_error)
{
    if (is_error)
        throw std::runtime_error(message);
}
} // namespace CORE

#include <CGAL/CORE_Expr.h>
#include <CGAL/Segment_Delaunay_graph_2.h>
#include <CGAL/Segment_Delaunay_graph_filtered_traits_2.h>
#include <CGAL/Segment_Delaunay_graph_traits_2.h>
#include <CGAL/Simple_cartesian.h>

#include <array>
#include <cstdio>
#include <numeric>
#include <poll.h>
#include <thread>
#include <unistd.h>

namespace
{

constexpr uint32_t UNNUMBERED = UINT32_MAX;

/* A vertex or a face of the graph, with the number of its site or node. */
template <class Base> struct Numbered : Base {
    using Base::Base;
    template <class Structure> struct Rebind_TDS {
        using Other = Numbered<typename Base::template Rebind_TDS<Structure>::Other>;
    };
    uint32_t number = UNNUMBERED;
};

using Kernel = CGAL::Simple_cartesian<double>;
using Point = Kernel::Point_2;
using Traits = CGAL::Segment_Delaunay_graph_filtered_traits_without_intersections_2<Kernel>;
using Storage = CGAL::Segment_Delaunay_graph_storage_traits_2<Traits>;
using Graph = CGAL::Segment_Delaunay_graph_2<
    Traits, Storage,
    CGAL::Triangulation_data_structure_2<
        Numbered<CGAL::Segment_Delaunay_graph_vertex_base_2<Storage>>,
        Numbered<CGAL::Segment_Delaunay_graph_face_base_2<Traits>>>>;
using Sites = std::array<Graph::Site_2, 3>;

struct Request {
    std::vector<Point> points;
    std::vector<uint8_t> starts_segment;
};

struct Reply {
    std::vector<tsm_voronoi_node> nodes;
    std::vector<uint32_t> offsets;
    std::vector<tsm_voronoi_side> sides;
};

template <class Item> bool read_items(std::vector<Item> &items, size_t count)
{
    items.resize(count);
    return std::fread(items.data(), sizeof(Item), count, stdin) == count;
}

template <class Item> bool write_items(const std::vector<Item> &items)
{
    return std::fwrite(items.data(), sizeof(Item), items.size(), stdout) == items.size();
}

bool read_request(Request &request)
{
    tsm_voronoi_header header;
    std::vector<std::array<double, 2>> pairs;
    if (std::fread(&header, sizeof header, 1, stdin) != 1 || header.magic != TSM_VORONOI_MAGIC ||
        header.version != TSM_VORONOI_VERSION || header.points == 0 ||
        header.points > TSM_VORONOI_MOST_POINTS || !read_items(pairs, header.points) ||
        !read_items(request.starts_segment, header.points))
        return false;
    for (auto [x, y] : pairs) {
        if (!std::isfinite(x) || !std::isfinite(y))
            return false;
        request.points.emplace_back(x, y);
    }
    return !request.starts_segment.back();
}

bool write_reply(const Reply &reply)
{
    std::vector<tsm_voronoi_header> header = {
        {TSM_VORONOI_MAGIC, TSM_VORONOI_VERSION, uint32_t(reply.offsets.size() / 2),
         uint32_t(reply.nodes.size()), uint32_t(reply.sides.size())}};
    return write_items(header) && write_items(reply.nodes) && write_items(reply.offsets) &&
           write_items(reply.sides) && std::fflush(stdout) == 0;
}

/* Points first, in a biased random order, so that no segment needs a search. The sort seeds its own
 * generator with a constant: the same request gets the same reply. Returns each site's vertex. */
std::vector<Graph::Vertex_handle> insert_sites(Graph &graph, const Request &request)
{
    std::vector<size_t> order(request.points.size());
    std::iota(order.begin(), order.end(), 0);
    using Map = CGAL::Pointer_property_map<Point>::const_type;
    CGAL::spatial_sort(
        order.begin(), order.end(),
        CGAL::Spatial_sort_traits_adapter_2<Kernel, Map>(CGAL::make_property_map(request.points)));
    std::vector<Graph::Vertex_handle> vertices(2 * order.size());
    Graph::Vertex_handle near;
    for (size_t i : order)
        vertices[2 * i] = near = graph.insert(request.points[i], near);
    for (size_t i : order)
        if (request.starts_segment[i] && vertices[2 * i] != vertices[2 * i + 2])
            vertices[2 * i + 1] = graph.insert(vertices[2 * i], vertices[2 * i + 2]);
    for (size_t site = vertices.size(); site-- > 0;)
        if (vertices[site] != Graph::Vertex_handle())
            vertices[site]->number = uint32_t(site);
    return vertices;
}

/* The circle through the sites, worked out about `origin` with this type of number. */
template <class Number> tsm_voronoi_node construct_node(const Sites &sites, const Point &origin)
{
    using Local =
        CGAL::Segment_Delaunay_graph_traits_without_intersections_2<CGAL::Simple_cartesian<Number>,
                                                                    CGAL::Field_with_sqrt_tag>;
    auto point = [&](const Point &p) {
        return typename Local::Point_2(Number(p.x()) - origin.x(), Number(p.y()) - origin.y());
    };
    auto site = [&](const Graph::Site_2 &s) {
        return s.is_point() ? Local::Site_2::construct_site_2(point(s.point()))
                            : Local::Site_2::construct_site_2(point(s.source()), point(s.target()));
    };
    auto centre =
        typename Local::Construct_svd_vertex_2()(site(sites[0]), site(sites[1]), site(sites[2]));
    return {CGAL::to_double(centre.x()), CGAL::to_double(centre.y()), 0};
}

/* Sets the node's clearance, and says whether the three sites agree on it. */
bool measure_node(tsm_voronoi_node &node, const Sites &sites, const Point &origin)
{
    Kernel::Vector_2 centre(node.x, node.y);
    double least = INFINITY, most = 0;
    for (const auto &site : sites) {
        Kernel::Vector_2 offset =
            centre - ((site.is_point() ? site.point() : site.source()) - origin);
        if (site.is_segment()) {
            Kernel::Vector_2 along = site.target() - site.source();
            offset -= along * std::clamp(offset * along / along.squared_length(), 0.0, 1.0);
        }
        least = std::min(least, std::hypot(offset.x(), offset.y()));
        most = std::max(most, std::hypot(offset.x(), offset.y()));
    }
    node.clearance = least;
    return std::isfinite(node.x + node.y) && most - least <= 1e-7 * most;
}

bool touches(const Graph::Site_2 &site, const Point &point)
{
    return site.is_segment() && (site.source() == point || site.target() == point);
}

/* The graph is exact, but CGAL constructs in plain doubles, which fail on sites that are nearly
 * in line. Those few nodes are constructed again with exact algebraic numbers. */
tsm_voronoi_node locate_node(const Sites &sites)
{
    Point origin = sites[0].is_point() ? sites[0].point() : sites[0].source();
    for (size_t i = 0; i < 3; i++) {
        if (!sites[i].is_point())
            continue;
        origin = sites[i].point();
        if (touches(sites[(i + 1) % 3], origin) && touches(sites[(i + 2) % 3], origin))
            return {origin.x(), origin.y(), 0};
    }
    tsm_voronoi_node node = construct_node<double>(sites, origin);
    if (!measure_node(node, sites, origin)) {
        node = construct_node<CORE::Expr>(sites, origin);
        measure_node(node, sites, origin);
    }
    return {origin.x() + node.x, origin.y() + node.y, node.clearance};
}

/* Anticlockwise round a vertex, each face is followed by the side towards its later corner. */
void add_cell(const Graph &graph, Graph::Vertex_handle vertex, Reply &reply)
{
    auto first = graph.incident_faces(vertex), face = first;
    do {
        if (graph.is_infinite(face)) {
            reply.sides.resize(reply.offsets.back());
            return;
        }
        if (face->number == UNNUMBERED) {
            face->number = uint32_t(reply.nodes.size());
            reply.nodes.push_back(locate_node(
                {face->vertex(0)->site(), face->vertex(1)->site(), face->vertex(2)->site()}));
        }
        reply.sides.push_back({face->vertex(Graph::cw(face->index(vertex)))->number, face->number});
    } while (++face != first);
}

int answer()
{
    Request request;
    if (!read_request(request))
        return TSM_VORONOI_BAD_REQUEST;
    Graph graph;
    std::vector<Graph::Vertex_handle> vertices = insert_sites(graph, request);
    Reply reply;
    reply.offsets.push_back(0);
    for (size_t site = 0; site < vertices.size(); site++) {
        if (graph.dimension() == 2 && vertices[site] != Graph::Vertex_handle() &&
            vertices[site]->number == site)
            add_cell(graph, vertices[site], reply);
        reply.offsets.push_back(uint32_t(reply.sides.size()));
    }
    /* Without taking the graph apart. */
    _exit(write_reply(reply) ? 0 : TSM_VORONOI_FAILED);
}

/* A caller that is killed cannot end this program, but its end of the pipe closes. */
void exit_when_caller_is_gone()
{
    pollfd output = {STDOUT_FILENO, 0, 0};
    if (poll(&output, 1, -1) > 0)
        _exit(TSM_VORONOI_FAILED);
}

} // namespace

int main()
{
    if (isatty(STDIN_FILENO)) {
        std::fputs("toposmooth-voronoi is run by toposmooth, and takes no commands\n", stderr);
        return TSM_VORONOI_BAD_REQUEST;
    }
    try {
        std::thread(exit_when_caller_is_gone).detach();
        return answer();
    } catch (const std::bad_alloc &) {
        return TSM_VORONOI_NO_MEMORY;
    } catch (...) {
        return TSM_VORONOI_FAILED;
    }
}

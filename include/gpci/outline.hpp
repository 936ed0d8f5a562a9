// Part of gpci.hpp: outlines with arcs, and guard buffers.
#ifndef GPCI_OUTLINE_HPP
#define GPCI_OUTLINE_HPP

#include "shape.hpp"

namespace gpci {

enum class Join : gpci_join {
    round = GPCI_JOIN_ROUND,
    bevel = GPCI_JOIN_BEVEL,
    mitre = GPCI_JOIN_MITRE,
};
enum class Side : gpci_side { both = GPCI_SIDE_BOTH, left = GPCI_SIDE_LEFT, right = GPCI_SIDE_RIGHT };
enum class Turn : gpci_turn {
    counter_clockwise = GPCI_TURN_COUNTER_CLOCKWISE,
    clockwise = GPCI_TURN_CLOCKWISE,
};

/// The vertex that starts the arc from `start` to `end` round `centre`.
inline ArcVertex arc_vertex_around(Point start, Point end, Point centre, Turn turn) {
    return detail::get<ArcVertex>(gpci_arc_vertex_around, start, end, centre, gpci_turn(turn));
}

/// The options and the result of an offset. Spans last until it is next used or destroyed.
class Offset : public detail::Owner<gpci_offset, gpci_offset_free> {
public:
    Offset() : Owner(detail::get<gpci_offset *>(gpci_offset_new)) {}

    /// The default limit is not the command's, which is 4.
    void set_join(Join join, double mitre_limit = 2) {
        detail::check(gpci_offset_set_join(handle(), gpci_join(join), mitre_limit));
    }
    void set_side(Side side) { detail::check(gpci_offset_set_side(handle(), gpci_side(side))); }

    Span<ArcVertex> vertices() const & { return detail::view(gpci_offset_view_vertices, handle()); }
    Span<Ring> rings() const & { return detail::view(gpci_offset_view_rings, handle()); }
    /// For each vertex, where in the input the edge that leaves it came from.
    Span<EdgeSource> sources() const & { return detail::view(gpci_offset_view_sources, handle()); }

    /// A shape that covers the result, and exceeds it by at most `max_error`.
    GPCI_ANSWER Shape flatten(double max_error) const {
        return Shape(detail::get<gpci_shape *>(gpci_offset_flatten, handle(), max_error));
    }

    // A span of a temporary would dangle.
    void vertices() const && = delete;
    void rings() const && = delete;
    void sources() const && = delete;
};

/// Like a shape, but each edge may be a circular arc. It is immutable: copies and threads share it.
class Outline {
public:
    /// Takes over a handle from the C API.
    explicit Outline(gpci_outline *handle) : handle_(handle, gpci_outline_free) {}
    explicit Outline(const Shape &shape) : Outline(make(gpci_outline_new_from_shape, shape.handle())) {}
    explicit Outline(const Offset &offset)
        : Outline(make(gpci_outline_new_from_offset, offset.handle())) {}

    static Outline polygon(Span<ArcVertex> vertices) {
        return make(gpci_outline_new_polygon, vertices.data(), vertices.size());
    }
    static Outline path(Span<ArcVertex> vertices) {
        return make(gpci_outline_new_path, vertices.data(), vertices.size());
    }
    static Outline circle(Point centre, double radius) {
        return make(gpci_outline_new_circle, centre, radius);
    }
    static Outline from_rings(Span<ArcVertex> vertices, Span<Ring> rings) {
        return make(gpci_outline_new, vertices.data(), vertices.size(), rings.data(), rings.size());
    }

    static Outline from_wkt(const std::string &wkt) {
        return make(gpci_outline_new_from_wkt, detail::c_text(wkt));
    }
    std::string to_wkt() const { return detail::copy_out<char>(gpci_outline_get_wkt, handle()).data(); }

    GPCI_ANSWER Outline placed(Pose pose) const { return make(gpci_outline_new_placed, handle(), pose); }
    std::vector<ArcVertex> vertices() const {
        return detail::copy_out<ArcVertex>(gpci_outline_get_vertices, handle());
    }
    std::vector<Ring> rings() const {
        return detail::copy_out<Ring>(gpci_outline_get_rings, handle());
    }

    /// A shape that covers the outline, and exceeds it by at most `max_error`.
    GPCI_ANSWER Shape flatten(double max_error) const {
        return Shape(detail::get<gpci_shape *>(gpci_outline_flatten, handle(), max_error));
    }

    /// Offsets the outline with the options of `out`.
    void offset(double distance, Offset &out) const {
        detail::check(gpci_outline_offset(handle(), distance, out.handle()));
    }
    /// Every point within `distance`; if that is negative, every point that far inside.
    GPCI_ANSWER Offset offset(double distance) const {
        Offset out;
        offset(distance, out);
        return out;
    }

    /// For calls into the C API. This object still owns it.
    const gpci_outline *handle() const noexcept { return handle_.get(); }

private:
    template <class Function, class... Args> static Outline make(Function function, Args... args) {
        return Outline(detail::get<gpci_outline *>(function, args...));
    }

    std::shared_ptr<gpci_outline> handle_;
};

}  // namespace gpci

#endif

// Part of gpci.hpp: shapes.
#ifndef GPCI_SHAPE_HPP
#define GPCI_SHAPE_HPP

#include "lists.hpp"

namespace gpci {

/// Polygons with holes, open polylines and points. It is immutable: copies and threads share it.
class Shape {
public:
    /// Takes over a handle from the C API.
    explicit Shape(gpci_shape *handle) : handle_(handle, gpci_shape_free) {}

    static Shape polygon(Span<Point> vertices) {
        return make(gpci_shape_new_polygon, vertices.data(), vertices.size());
    }
    static Shape polyline(Span<Point> vertices) {
        return make(gpci_shape_new_polyline, vertices.data(), vertices.size());
    }
    static Shape point(Point at) { return make(gpci_shape_new_point, at); }
    static Shape empty() { return make(gpci_shape_new_empty); }
    /// A shape with holes or of several parts. `rings` divides up all of `vertices`.
    static Shape from_rings(Span<Point> vertices, Span<Ring> rings) {
        return make(gpci_shape_new, vertices.data(), vertices.size(), rings.data(), rings.size());
    }

    /// All the geometries of some well-known text. Arcs are flattened outwards.
    static Shape from_wkt(const std::string &wkt) {
        return make(gpci_shape_new_from_wkt, detail::c_text(wkt));
    }
    std::string to_wkt() const { return detail::copy_out<char>(gpci_shape_get_wkt, handle()).data(); }

    std::vector<Point> vertices() const {
        return detail::copy_out<Point>(gpci_shape_get_vertices, handle());
    }
    std::vector<Ring> rings() const { return detail::copy_out<Ring>(gpci_shape_get_rings, handle()); }

    /// Also lists in `faults` where the shape crosses or touches itself.
    ShapeReport report(Intersections &faults) const {
        ShapeReport out{};
        detail::check(gpci_shape_get_report(handle(), &out, faults.handle()));
        return out;
    }
    GPCI_ANSWER ShapeReport report() const {
        Intersections faults;
        return report(faults);
    }

    /// The parts of a segment that lie in or on the shape, where `from` is 0 and `to` is 1.
    GPCI_ANSWER std::vector<Interval> clip_segment(Point from, Point to) const {
        return detail::copy_out<Interval>(gpci_shape_clip_segment, handle(), from, to);
    }

    /// For calls into the C API. This object still owns it.
    const gpci_shape *handle() const noexcept { return handle_.get(); }

private:
    template <class Function, class... Args> static Shape make(Function function, Args... args) {
        return Shape(detail::get<gpci_shape *>(function, args...));
    }

    std::shared_ptr<gpci_shape> handle_;
};

enum class SegmentContact : gpci_segment_contact {
    none = GPCI_SEGMENTS_NONE,
    proper = GPCI_SEGMENTS_PROPER,
    end_point = GPCI_SEGMENTS_END_POINT,
};

/// How the closed segments a0-a1 and b0-b1 meet, exactly.
GPCI_ANSWER inline SegmentContact segments_test(Point a0, Point a1, Point b0, Point b1) {
    return SegmentContact(detail::get<gpci_segment_contact>(gpci_segments_test, a0, a1, b0, b1));
}

}  // namespace gpci

#endif

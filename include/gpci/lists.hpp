// Part of gpci.hpp: the results of queries.
#ifndef GPCI_LISTS_HPP
#define GPCI_LISTS_HPP

#include "core.hpp"

namespace gpci {
namespace detail {

/// Iterators and spans last until the list is next used or destroyed. A list that is new, or whose last
/// query failed, throws rather than pass for empty.
template <class Handle, class T, gpci_status (*New)(Handle **), void (*Free)(Handle *),
          gpci_status (*View)(const Handle *, const T **, size_t *)>
class List : public Owner<Handle, Free> {
public:
    using value_type = T;

    List() : Owner<Handle, Free>(get<Handle *>(New)) {}
    const T *begin() const & { return all().begin(); }
    const T *end() const & { return all().end(); }
    size_t size() const { return all().size(); }
    GPCI_ANSWER bool empty() const { return all().empty(); }
    const T &operator[](size_t index) const & { return all()[index]; }

    /// A temporary gives a copy of its item, which outlives it.
    T operator[](size_t index) const && { return all()[index]; }
    GPCI_DANGLES const T *begin() const && { return all().begin(); }
    GPCI_DANGLES const T *end() const && { return all().end(); }

protected:
    Span<T> all() const { return view(View, this->handle()); }
};

template <class T> Span<T> part(Span<T> values, Span<size_t> starts, size_t index) {
    if (index >= starts.size() - 1) {
        throw Error(GPCI_ERROR_INVALID_INPUT, "the list has no part " + std::to_string(index));
    }
    return Span<T>(values.data() + starts[index], starts[index + 1] - starts[index]);
}

}  // namespace detail

/// Pairs of bodies.
class Pairs
    : public detail::List<gpci_pairs, Pair, gpci_pairs_new, gpci_pairs_free, gpci_pairs_view> {
public:
    void reserve(size_t count) { detail::check(gpci_pairs_reserve(handle(), count)); }
    /// Where each configuration's pairs start, and then their total.
    Span<size_t> starts() const & { return detail::view(gpci_pairs_view_starts, handle()); }
    /// The pairs of one configuration of a batch.
    Span<Pair> of(size_t index) const & { return detail::part(all(), starts(), index); }

    // A span of a temporary would dangle.
    void starts() const && = delete;
    void of(size_t) const && = delete;
};

/// Records of edges that meet.
class Intersections : public detail::List<gpci_intersections, Intersection, gpci_intersections_new,
                                          gpci_intersections_free, gpci_intersections_view> {
public:
    void reserve(size_t count) { detail::check(gpci_intersections_reserve(handle(), count)); }
    Counts counts() const { return detail::get<Counts>(gpci_intersections_get_counts, handle()); }
    /// Where each configuration's records start, and then their total.
    Span<size_t> starts() const & { return detail::view(gpci_intersections_view_starts, handle()); }
    /// The records of one configuration of a batch.
    Span<Intersection> of(size_t index) const & { return detail::part(all(), starts(), index); }

    void starts() const && = delete;
    void of(size_t) const && = delete;
};

/// The name of a record's type, such as "x_intersection".
inline const char *type_name(const Intersection &record) noexcept {
    return gpci_intersection_type_name(record.type);
}

/// The distinct points where outlines meet.
class MeetingPoints : public detail::List<gpci_meeting_points, Point, gpci_meeting_points_new,
                                          gpci_meeting_points_free, gpci_meeting_points_view> {
public:
    void reserve(size_t records) { detail::check(gpci_meeting_points_reserve(handle(), records)); }
    /// The bodies that meet at one of the points.
    Span<uint32_t> bodies(size_t point) const & {
        return detail::part(detail::view(gpci_meeting_points_view_bodies, handle()),
                            detail::view(gpci_meeting_points_view_starts, handle()), point);
    }

    void bodies(size_t) const && = delete;
};

/// Gaps between pairs of bodies.
class Gaps : public detail::List<gpci_gaps, Gap, gpci_gaps_new, gpci_gaps_free, gpci_gaps_view> {
public:
    void reserve(size_t count) { detail::check(gpci_gaps_reserve(handle(), count)); }
};

/// First contacts, in the order of time.
class Contacts : public detail::List<gpci_contacts, Contact, gpci_contacts_new, gpci_contacts_free,
                                     gpci_contacts_view> {
public:
    void reserve(size_t count) { detail::check(gpci_contacts_reserve(handle(), count)); }
};

}  // namespace gpci

#endif

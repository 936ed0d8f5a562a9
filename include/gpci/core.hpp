// Part of gpci.hpp: plain values, errors and ownership.
#ifndef GPCI_CORE_HPP
#define GPCI_CORE_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../gpci.h"
#include "span.hpp"

namespace gpci {

using ArcVertex = gpci_arc_vertex;
using Body = gpci_body;
using Contact = gpci_contact;
using Counts = gpci_counts;
using Edge = gpci_edge;
using EdgeSource = gpci_edge_source;
using Gap = gpci_gap;
using Heights = gpci_heights;
using Intersection = gpci_intersection;
using Interval = gpci_interval;
using Pair = gpci_pair;
using Penetration = gpci_penetration;
using Point = gpci_point;
using PolygonForm = gpci_polygon_form;
using Pose = gpci_pose;
using Ring = gpci_ring;
using SegmentHit = gpci_segment_hit;
using ShapeReport = gpci_shape_report;
using TimedGap = gpci_timed_gap;
using Track = gpci_track;
using Waypoint = gpci_waypoint;

constexpr uint32_t no_body = GPCI_NO_BODY;
constexpr uint32_t no_group = GPCI_NO_GROUP;
constexpr uint64_t all_categories = ~uint64_t(0);

/// The version of the library that is running.
inline const char *version() noexcept { return gpci_version(); }
inline uint32_t version_number() noexcept { return gpci_version_number(); }
inline uint32_t abi_version() noexcept { return gpci_abi_version(); }

/// A call gave no answer. what() names the cause and the place.
class Error : public std::runtime_error {
public:
    Error(gpci_status status, const std::string &cause) : runtime_error(cause), status_(status) {}
    /// One of the GPCI_ERROR_ values.
    gpci_status status() const noexcept { return status_; }

private:
    gpci_status status_;
};

namespace detail {

inline void check(gpci_status status) {
    if (status != GPCI_OK) throw Error(status, gpci_last_error());
}

/// C's text ends at a NUL, so one within would name something else.
inline const char *c_text(const std::string &text) {
    if (text.find('\0') == std::string::npos) return text.c_str();
    throw Error(GPCI_ERROR_INVALID_INPUT, "a text holds a NUL");
}

/// The handle for a call that takes null as "none", which an object that was moved from is not.
template <class T> auto present(const T &owner) -> decltype(owner.handle()) {
    if (owner.handle()) return owner.handle();
    throw Error(GPCI_ERROR_NULL_POINTER, "the object has been moved from");
}

/// The length of two arrays that C takes with one count.
inline size_t common_size(size_t first, size_t second, const char *names) {
    if (first == second) return first;
    throw Error(GPCI_ERROR_INVALID_INPUT, std::string(names) + " differ in length: " +
                                              std::to_string(first) + " and " +
                                              std::to_string(second));
}

/// Calls a function whose last parameter is its answer.
template <class T, class Function, class... Args> T get(Function function, Args... args) {
    T out{};
    check(function(args..., &out));
    return out;
}

/// Calls a function that ends with `out`, `capacity` and `out_count`.
template <class T, class Function, class... Args>
std::vector<T> copy_out(Function function, Args... args) {
    std::vector<T> out(16);
    size_t count = 0;
    gpci_status status = function(args..., out.data(), out.size(), &count);
    if (status == GPCI_ERROR_CAPACITY) {
        out.resize(count);
        status = function(args..., out.data(), out.size(), &count);
    }
    check(status);
    out.resize(count);
    return out;
}

template <class T, class Handle>
Span<T> view(gpci_status (*function)(const Handle *, const T **, size_t *), const Handle *handle) {
    const T *data = nullptr;
    size_t count = 0;
    check(function(handle, &data, &count));
    return Span<T>(data, count);
}

/// The only owner of a handle.
template <class Handle, void (*Free)(Handle *)> class Owner {
public:
    /// For calls into the C API. This object still owns it.
    Handle *handle() noexcept { return handle_.get(); }
    const Handle *handle() const noexcept { return handle_.get(); }

protected:
    explicit Owner(Handle *handle) noexcept : handle_(handle) {}

private:
    struct Deleter {
        void operator()(Handle *handle) const noexcept { Free(handle); }
    };
    std::unique_ptr<Handle, Deleter> handle_;
};

}  // namespace detail

/// Lets `check` stop any long call that this thread makes from now on, which then throws an Error with
/// GPCI_ERROR_CANCELLED. It is asked about every 20 ms, and returns true to stop. If it throws, that
/// counts as true. Null ends this.
inline void set_interrupt_check(bool (*check)()) {
    static thread_local bool (*kept)();
    const gpci_interrupt_check ask = [](void *) -> int32_t {
        try {
            return kept();
        } catch (...) {
            return 1;
        }
    };
    kept = check;
    detail::check(gpci_set_interrupt_check(check ? ask : nullptr, nullptr));
}

}  // namespace gpci

#endif

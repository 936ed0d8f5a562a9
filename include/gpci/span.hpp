// Part of gpci.hpp: views of arrays.
#ifndef GPCI_SPAN_HPP
#define GPCI_SPAN_HPP

#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>
#if __cplusplus >= 202002L && defined(__has_include)
#if __has_include(<span>)
#include <span>
#endif
#endif

#include "compiler.hpp"

namespace gpci {

/// Values that someone else owns. As a parameter, it takes a vector, an array, a std::span or a list in
/// braces.
template <class T> class Span {
public:
    Span() noexcept : Span(nullptr, 0) {}
    Span(const T *data, size_t size) noexcept : data_(data), size_(size) {}
    Span(std::initializer_list<T> all GPCI_BORROWED) noexcept : Span(all.begin(), all.size()) {}
    template <class A> Span(const std::vector<T, A> &all GPCI_BORROWED) noexcept : Span(all.data(), all.size()) {}
    template <size_t N> Span(const std::array<T, N> &all GPCI_BORROWED) noexcept : Span(all.data(), N) {}
    template <size_t N> Span(const T (&all)[N]) noexcept : Span(all, N) {}
    /// A temporary vector has no other owner, so the span and its copies keep it.
    template <class A> Span(std::vector<T, A> &&all) : Span(all.data(), all.size()) {
        kept_ = std::make_shared<std::vector<T, A>>(std::move(all));
    }
#ifdef __cpp_lib_span
    template <class U, size_t N, class = std::enable_if_t<std::is_same_v<const U, const T>>>
    Span(std::span<U, N> all) noexcept : Span(all.data(), all.size()) {}
#endif

    const T *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](size_t index) const noexcept { return data_[index]; }

private:
    const T *data_;
    size_t size_;
    std::shared_ptr<const void> kept_;
};

}  // namespace gpci

#endif

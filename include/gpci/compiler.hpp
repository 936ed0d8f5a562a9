// Part of gpci.hpp: what it needs of the compiler, and the warnings that it asks for.
#ifndef GPCI_COMPILER_HPP
#define GPCI_COMPILER_HPP

#if defined(__GNUC__) && !defined(__EXCEPTIONS)
#error "gpci.hpp reports failures by exceptions. Where they are turned off, use gpci.h."
#endif

// Whether a dropped answer draws a warning. Define it as 1 or 0 to choose for yourself.
#ifndef GPCI_WARN_UNUSED
#define GPCI_WARN_UNUSED (__cplusplus >= 201703L)
#endif

#if !GPCI_WARN_UNUSED
#define GPCI_ANSWER
#elif defined(__clang__)
#define GPCI_ANSWER __attribute__((warn_unused_result))
#else
#define GPCI_ANSWER [[nodiscard]]
#endif

// Marks a call that points into a temporary.
#ifdef __GNUC__
#define GPCI_DANGLES __attribute__((deprecated("it points into a temporary: keep the list in a variable")))
#else
#define GPCI_DANGLES
#endif

// Marks an argument that must outlive the result.
#ifdef __clang__
#define GPCI_BORROWED [[clang::lifetimebound]]
#else
#define GPCI_BORROWED
#endif

#endif

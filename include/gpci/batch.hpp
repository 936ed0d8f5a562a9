// Part of gpci.hpp: how a batch is run.
#ifndef GPCI_BATCH_HPP
#define GPCI_BATCH_HPP

#include <exception>
#include <functional>

#include "core.hpp"

namespace gpci {

struct BatchOptions {
    /// The first body that each configuration poses. Bodies outside the range keep their poses.
    uint32_t first_body = 0;
    /// How many bodies each configuration poses. 0 means all from `first_body` on.
    uint32_t body_count = 0;
    /// The most threads to use, the caller's among them.
    size_t threads = 1;
    /// Is told how many items are done, and of how many. It returns false to cancel. What it throws
    /// cancels too, and reaches the caller. It must not use the scene.
    std::function<bool(size_t done, size_t total)> progress;
};

namespace detail {

/// How many configurations `poses` poses make up.
inline size_t configurations(size_t poses, const BatchOptions &options, uint32_t bodies) {
    size_t rest = bodies > options.first_body ? bodies - options.first_body : 0;
    size_t width = options.body_count != 0 ? options.body_count : rest;
    if (poses == 0) return 0;
    if (width != 0 && poses % width == 0) return poses / width;
    throw Error(GPCI_ERROR_INVALID_INPUT, std::to_string(poses) +
                                              " poses are not whole configurations of " +
                                              std::to_string(width) + " bodies");
}

/// One batch call. It carries an exception from the callback round the library's frames.
class BatchCall {
public:
    explicit BatchCall(const BatchOptions &options) : options_(options), raw_() {
        raw_.size = sizeof raw_;
        raw_.first_body = options.first_body;
        raw_.body_count = options.body_count;
        raw_.threads = options.threads;
        raw_.progress = options.progress ? report : nullptr;
        raw_.user = this;
    }
    BatchCall(const BatchCall &) = delete;
    BatchCall &operator=(const BatchCall &) = delete;

    const gpci_batch_options *options() const noexcept { return &raw_; }

    void finish(gpci_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        check(status);
    }

private:
    static int32_t report(size_t done, size_t total, void *user) {
        BatchCall &call = *static_cast<BatchCall *>(user);
        try {
            return call.options_.progress(done, total) ? 0 : 1;
        } catch (...) {
            call.thrown_ = std::current_exception();
            return 1;
        }
    }

    const BatchOptions &options_;
    gpci_batch_options raw_;
    std::exception_ptr thrown_;
};

}  // namespace detail
}  // namespace gpci

#endif

// Part of gpci.hpp: how a batch is run.
#ifndef GPCI_BATCH_HPP
#define GPCI_BATCH_HPP

#include <exception>
#include <functional>

#include "core.hpp"

namespace gpci {

/// Is told how much of a long call is done, and of how much. It returns false to cancel. What it throws
/// cancels too, and reaches the caller. It must not use the scene.
using Progress = std::function<bool(size_t done, size_t total)>;

struct BatchOptions {
    /// The first body that each configuration poses. Bodies outside the range keep their poses.
    uint32_t first_body = 0;
    /// How many bodies each configuration poses. 0 means all from `first_body` on.
    uint32_t body_count = 0;
    /// The most threads to use, the caller's among them.
    size_t threads = 1;
    /// Counts the items of the batch.
    Progress progress;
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

/// One call's progress. It carries an exception from the callback round the library's frames.
class Reporter {
public:
    explicit Reporter(const Progress &progress) : progress_(progress) {}
    Reporter(const Reporter &) = delete;
    Reporter &operator=(const Reporter &) = delete;

    template <class Options> void attach(Options &raw) noexcept {
        raw.progress = progress_ ? report : nullptr;
        raw.user = this;
    }

    void finish(gpci_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        check(status);
    }

private:
    static int32_t report(size_t done, size_t total, void *user) {
        Reporter &reporter = *static_cast<Reporter *>(user);
        try {
            return reporter.progress_(done, total) ? 0 : 1;
        } catch (...) {
            reporter.thrown_ = std::current_exception();
            return 1;
        }
    }

    const Progress &progress_;
    std::exception_ptr thrown_;
};

class BatchCall : public Reporter {
public:
    explicit BatchCall(const BatchOptions &options) : Reporter(options.progress), raw_() {
        raw_.size = sizeof raw_;
        raw_.first_body = options.first_body;
        raw_.body_count = options.body_count;
        raw_.threads = options.threads;
        attach(raw_);
    }

    const gpci_batch_options *options() const noexcept { return &raw_; }

private:
    gpci_batch_options raw_;
};

}  // namespace detail
}  // namespace gpci

#endif

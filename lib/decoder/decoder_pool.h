// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <gnuradio/jscc/frame_decoder.h>

namespace gr::jscc {

//! Decodes one stream's frames on several threads, and gives the results back in order.
//!
//! Frames go round the decoders in turn, and each is taught the others' frames after a
//! fixed delay. So every decoder learns the whole stream, and timing does not change the
//! results. With one thread, submit() does the work itself.
class decoder_pool
{
public:
    struct job {
        const float* soft; //!< Must stay valid until the result is collected.
        size_t count;
        std::vector<uint8_t> side;
        bool without_source;
    };

    decoder_pool(int threads,
                 size_t frame_values,
                 const std::function<std::unique_ptr<frame_decoder>()>& make_decoder);
    ~decoder_pool();

    //! Called on a worker's thread when it runs out of jobs. wait() outlasts the call.
    void on_done(std::function<void()> notify) { d_notify = std::move(notify); }

    bool has_room() const { return d_pending.size() < most_pending(); }
    void submit(job work);

    bool has_result() const;
    //! Waits for the oldest job, and throws what it threw.
    decode_result collect();
    //! Until no thread is working.
    void wait();

    source_model::sptr source() const;
    void set_source(const source_model::sptr& source);
    void reset();

private:
    class worker;
    struct lesson {
        uint64_t number;
        std::vector<uint8_t> payload, side;
    };
    //! Not a std::future, which costs a system call for every frame.
    struct pending {
        job work;
        std::vector<lesson> lessons_first;
        decode_result result;
        std::exception_ptr error;
        std::atomic<bool> is_done{ false };
    };

    void run(pending& next, frame_decoder& decoder);
    void wait_for(const pending& awaited);

    size_t most_pending() const { return d_jobs_per_worker * d_workers.size(); }

    //! More for short frames, or thread switches would dominate.
    const size_t d_jobs_per_worker;

    std::function<void()> d_notify;
    std::deque<pending> d_pending;
    std::mutex d_mutex;
    std::condition_variable d_awaited_is_done;
    const pending* d_awaited = nullptr;
    uint64_t d_submitted = 0;
    std::vector<std::unique_ptr<worker>> d_workers;
};

} // namespace gr::jscc

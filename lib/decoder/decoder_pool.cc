// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoder/decoder_pool.h"

#include "support/require.h"
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <future>

namespace gr::jscc {

class decoder_pool::worker
{
public:
    worker(std::unique_ptr<frame_decoder> own_decoder, bool has_thread)
        : decoder(std::move(own_decoder))
    {
        if (has_thread)
            d_thread.emplace(1);
    }

    template <class Task>
    void run(Task task)
    {
        if (d_thread)
            boost::asio::post(*d_thread, std::move(task));
        else
            task();
    }

    const std::unique_ptr<frame_decoder> decoder;
    std::atomic<size_t> jobs{ 0 };
    std::deque<lesson> lessons; //!< Others' frames that it has not been taught yet.

private:
    std::optional<boost::asio::thread_pool> d_thread;
};

decoder_pool::decoder_pool(
    int threads,
    size_t frame_values,
    const std::function<std::unique_ptr<frame_decoder>()>& make_decoder)
    : d_jobs_per_worker(std::clamp<size_t>(400'000 / frame_values, 4, 32))
{
    require_range("threads", threads, 1, 64);
    for (int i = 0; i < threads; ++i)
        d_workers.push_back(std::make_unique<worker>(make_decoder(), threads > 1));
}

decoder_pool::~decoder_pool() = default;

void decoder_pool::submit(job work)
{
    worker& next = *d_workers[d_submitted % d_workers.size()];
    pending& added = d_pending.emplace_back();
    added.work = std::move(work);
    for (; !next.lessons.empty() &&
           next.lessons.front().number + most_pending() <= d_submitted;
         next.lessons.pop_front())
        added.lessons_first.push_back(std::move(next.lessons.front()));
    ++d_submitted;

    ++next.jobs;
    next.run([this, &next, &added] {
        run(added, *next.decoder);
        if (--next.jobs == 0 && d_notify && d_workers.size() > 1)
            d_notify();
    });
}

void decoder_pool::run(pending& next, frame_decoder& decoder)
{
    const job& work = next.work;
    try {
        for (const lesson& taught : next.lessons_first)
            decoder.learn(taught.payload, taught.side);
        next.result = work.without_source
                          ? decoder.decode_plain(work.soft, work.count)
                          : decoder.decode(work.soft, work.count, work.side);
    } catch (...) {
        next.error = std::current_exception();
    }
    std::unique_lock lock(d_mutex);
    const bool is_awaited = d_awaited == &next;
    next.is_done = true;
    lock.unlock();
    if (is_awaited)
        d_awaited_is_done.notify_one();
}

void decoder_pool::wait_for(const pending& awaited)
{
    std::unique_lock lock(d_mutex);
    d_awaited = &awaited;
    d_awaited_is_done.wait(lock, [&] { return awaited.is_done.load(); });
    d_awaited = nullptr;
}

bool decoder_pool::has_result() const
{
    return !d_pending.empty() && d_pending.front().is_done;
}

decode_result decoder_pool::collect()
{
    if (!has_result() && !has_room()) // sleep once for many results, not once for each
        wait_for(d_pending[d_pending.size() / 2]);
    wait_for(d_pending.front());
    const uint64_t number = d_submitted - d_pending.size();
    const job work = std::move(d_pending.front().work);
    const std::exception_ptr error = d_pending.front().error;
    decode_result result = std::move(d_pending.front().result);
    d_pending.pop_front();
    if (error)
        std::rethrow_exception(error);

    const bool is_lesson =
        result.ok && !work.without_source && (result.source || result.correlation);
    for (size_t i = 0; is_lesson && i < d_workers.size(); ++i) {
        if (i != number % d_workers.size())
            d_workers[i]->lessons.push_back({ number, result.bits, work.side });
    }
    return result;
}

void decoder_pool::wait()
{
    for (const auto& each : d_workers) {
        std::promise<void> reached;
        const std::future<void> idle = reached.get_future();
        each->run([reached = std::move(reached)]() mutable { reached.set_value(); });
        idle.wait();
    }
}

source_model::sptr decoder_pool::source() const
{
    return d_workers.front()->decoder->source();
}

void decoder_pool::set_source(const source_model::sptr& source)
{
    wait();
    for (const auto& each : d_workers) {
        each->decoder->set_source(source);
        each->lessons.clear();
    }
}

void decoder_pool::reset()
{
    wait();
    for (const auto& each : d_workers) {
        each->decoder->reset();
        each->lessons.clear();
    }
}

} // namespace gr::jscc

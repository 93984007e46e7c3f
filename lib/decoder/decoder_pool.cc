// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoder/decoder_pool.h"

#include "support/require.h"
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>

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
    std::vector<lesson> due;
    for (; !next.lessons.empty() &&
           next.lessons.front().number + most_pending() <= d_submitted;
         next.lessons.pop_front())
        due.push_back(std::move(next.lessons.front()));
    ++d_submitted;

    const bool teaches = !work.without_source;
    std::vector<uint8_t> side = work.side;
    std::packaged_task<decode_result()> task(
        [&decoder = *next.decoder, due = std::move(due), work = std::move(work)] {
            for (const lesson& taught : due)
                decoder.learn(taught.payload, taught.side);
            return work.without_source ? decoder.decode_plain(work.soft, work.count)
                                       : decoder.decode(work.soft, work.count, work.side);
        });
    d_pending.push_back({ task.get_future(), std::move(side), teaches });
    ++next.jobs;
    next.run([this, &next, task = std::move(task)]() mutable {
        task();
        if (--next.jobs == 0 && d_notify && d_workers.size() > 1)
            d_notify();
    });
}

bool decoder_pool::has_result() const
{
    return !d_pending.empty() &&
           d_pending.front().result.wait_for(std::chrono::seconds(0)) ==
               std::future_status::ready;
}

decode_result decoder_pool::collect()
{
    if (!has_result() && !has_room()) // sleep once for many results, not once for each
        d_pending[d_pending.size() / 2].result.wait();
    const uint64_t number = d_submitted - d_pending.size();
    pending oldest = std::move(d_pending.front());
    d_pending.pop_front();
    decode_result result = oldest.result.get();
    const bool is_lesson =
        result.ok && oldest.teaches && (result.source || result.correlation);
    for (size_t i = 0; is_lesson && i < d_workers.size(); ++i) {
        if (i != number % d_workers.size())
            d_workers[i]->lessons.push_back({ number, result.bits, oldest.side });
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

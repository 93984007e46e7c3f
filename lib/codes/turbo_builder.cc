// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo_builder.h"

#include "codes/interleaver.h"
#include "support/require.h"
#include <algorithm>
#include <cmath>

namespace gr::jscc {
namespace {

constexpr size_t max_constituents = 8;
constexpr double lowest_rate = 1.0 / 25;
constexpr double highest_rate = 32;

//! Whether each step of one stream is sent.
using pattern = std::vector<bool>;

pattern evenly(size_t count, size_t length)
{
    pattern marked(length);
    for (size_t i = 0; i < length; ++i)
        marked[i] = (i + 1) * count / length > i * count / length;
    return marked;
}

//! A sparse even pattern can fall in step with the feedback's period, and then misses
//! whole error events. It is safe if its spacing is a whole number with no factor of the
//! period.
bool may_resonate(size_t count, size_t length, size_t period)
{
    if (count == 0 || 2 * (count + 1) >= length)
        return false;
    const size_t spacing = (length + count / 2) / count;
    const bool is_whole =
        spacing * (count - 1) < length && length < spacing * (count + 1);
    return !is_whole || std::gcd(spacing, period) != 1;
}

pattern parity_pattern(size_t count,
                       size_t length,
                       size_t parity_stream,
                       size_t period,
                       random_generator& random)
{
    if (may_resonate(count, length, period)) {
        pattern kept(length);
        for (size_t i = 0; i < count; ++i) {
            const size_t first = i * length / count;
            kept[first + random.below((i + 1) * length / count - first)] = true;
        }
        return kept;
    }
    if (parity_stream % 2 == 1)
        return evenly(count, length);
    // The gaps of even streams fall where systematic bits and odd streams are sent.
    pattern kept = evenly(length - count, length);
    kept.flip();
    return kept;
}

//! Deals bits one at a time to the stream that is furthest behind its share.
std::vector<size_t>
divide_by_shares(size_t bits, size_t length, const std::vector<double>& shares)
{
    std::vector<size_t> counts(shares.size());
    const auto lead = [&](size_t stream) {
        const bool has_room = counts[stream] < length && shares[stream] > 0;
        return has_room ? static_cast<double>(counts[stream] + 1) / shares[stream]
                        : HUGE_VAL;
    };
    for (; bits > 0; --bits) {
        size_t next = 0;
        for (size_t stream = 1; stream < shares.size(); ++stream) {
            if (lead(stream) < lead(next))
                next = stream;
        }
        require(lead(next) < HUGE_VAL,
                "parity_shares leaves too few streams for this rate");
        ++counts[next];
    }
    return counts;
}

std::vector<size_t>
divide_parity(size_t bits, size_t length, size_t streams, const turbo_options& options)
{
    require(bits <= streams * length,
            "rate {:.4g} needs {} parity bits, but the constituents make only {}; add "
            "constituents or feedforward polynomials",
            options.rate,
            bits,
            streams * length);
    if (!options.parity_shares.empty()) {
        require(options.parity_shares.size() == streams,
                "parity_shares has {} weights; it needs {}, one for each feedforward "
                "polynomial",
                options.parity_shares.size(),
                streams);
        for (const double share : options.parity_shares)
            require_range("a parity share", share, 0.0, 1e6);
        return divide_by_shares(bits, length, options.parity_shares);
    }
    std::vector<size_t> counts(streams);
    const bool only_first_is_short = options.runs && bits > (streams - 1) * length;
    for (size_t stream = 0; stream < streams; ++stream)
        counts[stream] =
            only_first_is_short ? length : bits / streams + (stream < bits % streams);
    if (only_first_is_short)
        counts.front() = bits - (streams - 1) * length;
    return counts;
}

void add_constituents(turbo_structure& code,
                      double parity_per_bit,
                      const turbo_options& options,
                      random_generator& random)
{
    std::vector<polynomials> constituents = options.constituents;
    if (constituents.empty()) {
        const auto needed = static_cast<size_t>(std::ceil(parity_per_bit));
        constituents.assign(std::clamp<size_t>(needed, 2, max_constituents),
                            { 013, 017 });
    }
    require_range(
        "the number of constituents", constituents.size(), size_t{ 2 }, max_constituents);

    const std::vector<int32_t> first = options.source_interleaver
                                           ? spread_permutation(code.length, random)
                                           : identity_permutation(code.length);
    code.add_constituent(constituents.front(), first);
    for (size_t i = 1; i < constituents.size(); ++i) {
        std::vector<int32_t> order = spread_permutation(code.length, random);
        for (int32_t& index : order)
            index = first[index];
        code.add_constituent(constituents[i], std::move(order));
    }
}

struct sent_stream {
    size_t constituent;
    int stream;
    pattern kept;
};

//! Sends streams [first, end) together, step by step.
void multiplex(turbo_structure& code,
               const std::vector<sent_stream>& streams,
               size_t first,
               size_t end)
{
    for (size_t step = 0; step < code.length; ++step) {
        for (size_t i = first; i < end; ++i) {
            if (streams[i].kept[step])
                code.send(streams[i].constituent, streams[i].stream, step);
        }
    }
}

void send_in_runs(turbo_structure& code, const std::vector<sent_stream>& streams)
{
    // Systematic bits that fit the gaps of the first parity stream go out in its run.
    size_t first_run_end = 2;
    for (size_t step = 0; step < code.length; ++step) {
        if (streams[0].kept[step] && streams[1].kept[step])
            first_run_end = 1;
    }
    multiplex(code, streams, 0, first_run_end);
    for (size_t i = first_run_end; i < streams.size(); ++i)
        multiplex(code, streams, i, i + 1);
}

void shuffle_sent_bits(turbo_structure& code, random_generator& random)
{
    std::vector<int32_t> shuffled = random.permutation(code.sent.size());
    for (int32_t& index : shuffled)
        index = code.sent[index];
    code.sent = std::move(shuffled);
}

} // namespace

turbo_structure
build_turbo_structure(size_t message_length, uint64_t seed, const turbo_options& options)
{
    const double systematic =
        options.systematic.value_or(options.rate < 1 ? 1 : 0.2 / options.rate);
    const bool shuffled = options.channel_interleaver.value_or(!options.runs);
    require_range("rate", options.rate, lowest_rate, highest_rate);
    require_range("systematic", systematic, 0, 1);
    require(
        !(shuffled && options.runs),
        "runs and channel_interleaver exclude each other: shuffling breaks up the runs");

    const auto length = static_cast<double>(message_length);
    const size_t body_bits = std::llround(length / options.rate);
    const size_t systematic_bits = std::llround(length * systematic);
    require(systematic_bits < body_bits,
            "systematic is {}, which leaves no parity at rate {:.4g}; it must be below "
            "{:.4g}",
            systematic,
            options.rate,
            1 / options.rate);
    const size_t parity_bits = body_bits - systematic_bits;

    random_generator random(seed);
    turbo_structure code(message_length);
    code.terminated = options.terminate;
    add_constituents(code, static_cast<double>(parity_bits) / length, options, random);

    const std::vector<size_t> counts = divide_parity(
        parity_bits, message_length, code.streams() - code.constituents.size(), options);
    std::vector<sent_stream> streams{ { 0, 0, evenly(systematic_bits, message_length) } };
    for (size_t c = 0; c < code.constituents.size(); ++c) {
        for (int stream = 1; stream < code.constituents[c].encoder.graph().streams;
             ++stream) {
            const size_t index = streams.size() - 1;
            streams.push_back({ c,
                                stream,
                                parity_pattern(counts[index],
                                               message_length,
                                               index,
                                               code.constituents[c].encoder.period(),
                                               random) });
        }
    }

    if (options.runs)
        send_in_runs(code, streams);
    else
        multiplex(code, streams, 0, streams.size());
    if (options.terminate)
        code.send_tails();
    if (shuffled)
        shuffle_sent_bits(code, random);
    return code;
}

} // namespace gr::jscc

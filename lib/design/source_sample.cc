// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/source_sample.h"

#include "support/bits.h"
#include <gnuradio/jscc/hmm.h>
#include <gnuradio/jscc/markov.h>
#include <gnuradio/jscc/ngram.h>

namespace gr::jscc {

source_sample::source_sample(const source_model& source, size_t wanted_bits)
{
    if (const auto* chain = dynamic_cast<const hmm*>(&source)) {
        bits = chain->generate(wanted_bits);
        model = hmm::make(chain->transitions().values, chain->emissions().values);
        is_cheap = chain->states() <= 3;
    } else if (const auto* samples = dynamic_cast<const markov*>(&source)) {
        bits = samples->generate(wanted_bits);
        model = markov::make(samples->bits_per_symbol(),
                             samples->transitions(),
                             samples->per_bit(),
                             samples->gray());
    } else {
        const auto* contexts = dynamic_cast<const ngram*>(&source);
        require(
            contexts != nullptr, "codes cannot be matched to a {} model", source.kind());
        const auto seen = std::get<byte_string>(contexts->settings().at("bytes"));
        require(seen.size() >= 1024,
                "the ngram has seen {} bytes; fit it on at least 1024 first",
                seen.size());
        const size_t held_out = std::min(seen.size() / 4, wanted_bits / 8);
        bits = unpack_bits(&seen[seen.size() - held_out], 8 * held_out);
        model = ngram::make(contexts->order(), contexts->history())
                    ->fit({ seen.begin(),
                            seen.end() - static_cast<std::ptrdiff_t>(held_out) });
    }
}

} // namespace gr::jscc

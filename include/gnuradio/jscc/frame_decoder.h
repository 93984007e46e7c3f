// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/awgn.h>
#include <gnuradio/jscc/code.h>
#include <gnuradio/jscc/decoder_options.h>
#include <mutex>

namespace gr::jscc {

class factor_graph;

//! What the decoder believes at some point.
struct decoder_state {
    std::vector<float> llr;    //!< Of the payload; positive means 1.
    source_model::sptr source; //!< The estimates; null where there is no such model.
    source_model::sptr correlation;
    channel_model::sptr channel;
};

struct decode_result : decoder_state {
    std::vector<uint8_t> bits;
    //! The decoder converged, the CRC (if any) passes, and the input bears the frame out.
    bool ok = false;
    //! Of the attempt, with or without the source model, that gave this result.
    int iterations = 0;
    bool used_source = false;
    //! The frame failed, but would decode with the opposite sign. This is tried only now
    //! and then, and only until a first frame is ok.
    bool sign_is_inverted = false;
    std::optional<double> snr_db;     //!< Es/N0; a binary channel has none.
    std::vector<float> bad_state;     //!< P(bad channel state) for each sent bit.
    std::vector<decoder_state> trace; //!< After each iteration.
};

constexpr const char* inverted_sign_warning =
    "the soft bits' sign is inverted: this frame decodes only when they are negated. "
    "Positive must mean 1; flip the sign with the decoder's option invert";

//! Joint source-channel decoding of single frames, without a flowgraph.
//!
//! It learns from the frames that it gets right, so give it one stream's frames in order.
//! Calls from several threads take turns.
class JSCC_API frame_decoder
{
public:
    static constexpr int iteration_limit = 10000;

    //! With side information, `source` describes payload XOR side. If `correlation` is
    //! given it does that instead, and `source` describes the payload itself.
    explicit frame_decoder(code::sptr code,
                           source_model::sptr source = nullptr,
                           channel_model::sptr channel = awgn::make(),
                           const decoder_options& options = {},
                           source_model::sptr correlation = nullptr);
    ~frame_decoder();

    //! Takes code.n() soft values and, if there is side information, code.k() bits of it.
    decode_result
    decode(const float* soft, size_t count, const std::vector<uint8_t>& side = {});

    decode_result decode(const std::vector<float>& soft,
                         const std::vector<uint8_t>& side = {})
    {
        return decode(soft.data(), soft.size(), side);
    }

    //! Leaves the source models out, as a frame whose side information is lost must.
    decode_result decode_plain(const float* soft, size_t count);

    //! Teaches the source models a payload that is known to be right.
    void learn(const std::vector<uint8_t>& payload,
               const std::vector<uint8_t>& side = {});

    //! Forgets what was learned.
    void reset();

    //! The source model with all that was learned so far.
    source_model::sptr source() const;

    //! Starts afresh from another source model. If that is refused, nothing changes.
    void set_source(source_model::sptr source);

    //! The supertrellis in use, never `automatic`.
    supertrellis_kind supertrellis() const;

private:
    void require_frame(size_t count) const;

    const code::sptr d_code;
    source_model::sptr d_source;
    const channel_model::sptr d_channel;
    const decoder_options d_options;
    const source_model::sptr d_correlation;
    std::unique_ptr<factor_graph> d_graph;
    mutable std::mutex d_mutex;
};

} // namespace gr::jscc

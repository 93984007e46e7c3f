// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/jscc/frame_decoder.h>

// Definitions for the stock blocks of GNU Radio's FEC API: extended, tagged and async
// encoders and decoders, and the BER curve generator. The frame size is the code's.
//
// The stock async decoder overruns its buffer when a frame is above its MTU. `mtu` is the
// MTU in bytes that those blocks are given, so that too small a one is refused here
// instead.
namespace gr::jscc {

constexpr size_t default_fec_mtu = 1500;

JSCC_API fec::generic_encoder::sptr fec_encoder(code::sptr code,
                                                size_t mtu = default_fec_mtu);

JSCC_API fec::generic_decoder::sptr
fec_decoder(code::sptr code,
            source_model::sptr source = nullptr,
            channel_model::sptr channel = awgn::make(),
            const decoder_options& options = {},
            size_t mtu = default_fec_mtu);

} // namespace gr::jscc

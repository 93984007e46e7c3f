// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/encoder.h>

#include "blocks/framed_block.h"
#include "blocks/payload_format.h"
#include "blocks/pdu_block.h"
#include "blocks/ports.h"

namespace gr::jscc {
namespace {

class encoder_impl : public encoder, public framed_block
{
public:
    encoder_impl(code::sptr code,
                 payload_format payload,
                 const std::string& length_tag_key)
        : block("encoder", ports({ 1 }), ports({ 1 })),
          framed_block({ { 1, payload.items() } }, 1, length_tag_key),
          d_code(std::move(code)),
          d_payload(payload)
    {
    }

    uint64_t frames_malformed() const override { return d_malformed.count(); }

private:
    void process() override
    {
        frame in = take(0);
        frame out = frame::of(d_code->encode(d_payload.to_bits(std::move(in.bytes))));
        out.inherit_tags(in);
        emit(0, std::move(out));
    }

    const code::sptr d_code;
    const payload_format d_payload;
};

class pdu_encoder_impl : public pdu_encoder, public pdu_block
{
public:
    pdu_encoder_impl(code::sptr code, bool packed)
        : block("pdu_encoder", ports({}), ports({})),
          d_code(std::move(code)),
          d_payload(d_code, packed)
    {
    }

    uint64_t frames_malformed() const override { return d_malformed.count(); }

private:
    void process(const pmt::pmt_t& metadata, const pmt::pmt_t& data) override
    {
        require(pmt::is_u8vector(data), "the PDU does not hold bytes");
        emit(metadata, d_code->encode(d_payload.to_bits(pmt::u8vector_elements(data))));
    }

    const code::sptr d_code;
    const payload_format d_payload;
};

} // namespace

encoder::sptr
encoder::make(code::sptr code, bool packed, const std::string& length_tag_key)
{
    const payload_format payload(code, packed);
    return gnuradio::make_block_sptr<encoder_impl>(
        std::move(code), payload, length_tag_key);
}

pdu_encoder::sptr pdu_encoder::make(code::sptr code, bool packed)
{
    return gnuradio::make_block_sptr<pdu_encoder_impl>(std::move(code), packed);
}

} // namespace gr::jscc

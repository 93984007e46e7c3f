// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/decoder_base.h"
#include "blocks/pdu_block.h"
#include "blocks/ports.h"

namespace gr::jscc {
namespace {

std::vector<float> soft_values(const pmt::pmt_t& data)
{
    if (pmt::is_f32vector(data))
        return pmt::f32vector_elements(data);
    require(pmt::is_u8vector(data), "the PDU holds neither 32-bit floats nor bytes");
    const std::vector<uint8_t> bits = pmt::u8vector_elements(data);
    require_bits("the PDU", bits);
    return to_soft(bits.data(), bits.size());
}

std::vector<uint8_t> side_bits(const pmt::pmt_t& metadata)
{
    const pmt::pmt_t side =
        pmt::dict_ref(metadata, pmt::mp("side"), pmt::make_u8vector(0, 0));
    require(pmt::is_u8vector(side), "'side' in the metadata is not a vector of bytes");
    return pmt::u8vector_elements(side);
}

class pdu_decoder_impl : public decoder_base<pdu_decoder>, public pdu_block
{
public:
    pdu_decoder_impl(const code::sptr& code,
                     const source_model::sptr& source,
                     const channel_model::sptr& channel,
                     const decoder_block_options& options)
        : block("pdu_decoder", ports({}), ports({})),
          decoder_base(code, source, channel, options)
    {
        require(options.threads == 1,
                "threads is {}; only the stream decoder can use more than 1",
                options.threads);
    }

    uint64_t frames_malformed() const override { return d_malformed.count(); }

private:
    void process(const pmt::pmt_t& metadata, const pmt::pmt_t& data) override
    {
        const std::vector<float> soft = soft_values(data);
        std::vector<uint8_t> side = side_bits(metadata);
        const bool side_is_lost = takes_side(d_options) && side.empty();
        d_decoders.submit({ soft.data(), soft.size(), std::move(side), side_is_lost });
        const decode_result result = d_decoders.collect();
        if (!report(result))
            return;

        pmt::pmt_t out = pmt::dict_add(metadata, d_ok_key, pmt::from_bool(result.ok));
        if (d_options.output_llr)
            out = pmt::dict_add(
                out, pmt::mp("llr"), pmt::init_f32vector(result.llr.size(), result.llr));
        if (d_options.bad_state)
            out = pmt::dict_add(
                out,
                pmt::mp("bad_state"),
                pmt::init_f32vector(result.bad_state.size(), result.bad_state));
        emit(out, d_payload.from_bits(result.bits));
    }
};

} // namespace

pdu_decoder::sptr pdu_decoder::make(const code::sptr& code,
                                    const source_model::sptr& source,
                                    const channel_model::sptr& channel,
                                    const decoder_block_options& options)
{
    return gnuradio::make_block_sptr<pdu_decoder_impl>(code, source, channel, options);
}

} // namespace gr::jscc

// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include <fmt/core.h>
#include <gnuradio/jscc/ldpc_code.h>
#include <itpp/comm/ldpc.h>

namespace bench {
namespace {

constexpr double ebn0_db = 1.8;
constexpr int iterations = 10;

contestant itpp_ldpc(const ldpc_code::sptr& code, const std::string& path)
{
    const itpp::LDPC_Parity checks(path, "alist");
    const auto codec = std::make_shared<itpp::LDPC_Code>(&checks);
    codec->set_exit_conditions(iterations, false, false);
    return { "IT++ sum-product",
             [codec, code, source = link(code, ebn0_db)](tally& sum) mutable {
                 const link::frame sent = source.next();
                 itpp::vec llr(static_cast<int>(sent.samples.size()));
                 for (int i = 0; i < llr.size(); ++i)
                     llr(i) = -2 * sent.samples[i] / source.sigma() / source.sigma();
                 itpp::vec posterior;
                 const double time =
                     seconds_for([&] { codec->decode_soft_out(llr, posterior); });
                 bits decoded;
                 for (const int32_t column : code->payload_columns())
                     decoded.push_back(posterior(column) < 0);
                 sum.add(time, sent.payload, decoded.data());
             } };
}

} // namespace

void ldpc_table(const settings& how)
{
    if (how.matrix.empty()) {
        fmt::print("\nLDPC: skipped; give --matrix FILE.alist\n");
        return;
    }
    const ldpc_code::sptr code = ldpc_code::make(how.matrix);
    const link source(code, ebn0_db);
    race(fmt::format(
             "LDPC n = {} at {} dB, {} iterations", code->n(), ebn0_db, iterations),
         { itpp_ldpc(code, how.matrix),
           gr_fec_ldpc(code, how.matrix, ebn0_db, iterations),
           ours("jscc, one frame",
                source,
                fixed_decoder(code, source.sigma(), iterations)),
           ours("jscc, 16 frames",
                source,
                fixed_decoder(code, source.sigma(), iterations),
                16) },
         how);
}

} // namespace bench

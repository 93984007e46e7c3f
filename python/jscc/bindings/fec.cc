// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "support/require.h"
#include <gnuradio/jscc/fec_definitions.h>

namespace gr::jscc::python {

void bind_fec(py::module& m)
{
    m.def("fec_encoder",
          &fec_encoder,
          "code"_a,
          "mtu"_a = default_fec_mtu,
          R"(An encoder definition for the stock blocks of gnuradio.fec.

mtu is the MTU in bytes that tagged and async blocks are given. Frames must be below it.)");
    m.def(
        "fec_decoder",
        [](code::sptr code,
           source_model::sptr source,
           channel_model::sptr channel,
           int max_iterations,
           bool early_stop,
           size_t mtu,
           const py::kwargs& keywords) {
            const decoder_block_options options =
                to_options(max_iterations, early_stop, keywords, false);
            require(!options.correlation,
                    "correlation needs side information, which the FEC API cannot carry");
            return fec_decoder(
                std::move(code), std::move(source), std::move(channel), options, mtu);
        },
        "code"_a,
        "source"_a = py::none(),
        "channel"_a = awgn::make(),
        "max_iterations"_a = 50,
        "early_stop"_a = true,
        "mtu"_a = default_fec_mtu,
        "A decoder definition for the stock blocks of gnuradio.fec. See frame_decoder "
        "and fec_encoder.");
}

} // namespace gr::jscc::python

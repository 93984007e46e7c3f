// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <fmt/core.h>
#include <gnuradio/jscc/turbo_code.h>

namespace gr::jscc::python {
namespace {

using optional_text = std::optional<std::string>;

py::array encode(const code& self, const py::object& bits)
{
    const dense_array<uint8_t> payload = to_bits("bits", bits);
    if (payload.ndim() == 1)
        return to_array(self.encode(row_of(payload, 0)));
    py::array_t<uint8_t> sent({ payload.shape(0), static_cast<py::ssize_t>(self.n()) });
    for (py::ssize_t row = 0; row < payload.shape(0); ++row) {
        const std::vector<uint8_t> codeword = self.encode(row_of(payload, row));
        std::copy(codeword.begin(), codeword.end(), sent.mutable_data(row));
    }
    return std::move(sent);
}

std::string describe(const py::object& self)
{
    const auto& described = self.cast<const code&>();
    return fmt::format("<jscc.{} k={} n={} crc={}>",
                       py::type::of(self).attr("__name__").cast<std::string>(),
                       described.k(),
                       described.n(),
                       described.crc().empty() ? "None" : described.crc());
}

void bind_turbo(py::module& m)
{
    shared_class<turbo_code, code>(
        m, "turbo_code", R"(A turbo code for k payload bits, from 40 to 2**20.

crc: None, "crc16", "crc24a", "crc24b" or "crc32"; it is sent after the k bits.
seed: picks the interleavers. Both ends need the same arguments.
constituents: 2 to 8 tuples (feedback, feedforward, ...) of 2 to 16 states.
    By default, as many (0o13, 0o17) as the rate needs.
rate: "1/3" or a number, the CRC counted as payload and the tails left out.
systematic: the share of payload bits that are sent as they are.
parity_shares: a weight for each feedforward polynomial.
terminate: send the tails that return each constituent to state 0.
source_interleaver, channel_interleaver: shuffle the payload, and the sent bits.
runs: send one constituent after the other, with no channel interleaver.)")
        .def(py::init([](const py::object& k,
                         const optional_text& crc,
                         const py::object& seed,
                         const std::optional<std::vector<polynomials>>& constituents,
                         const py::object& rate,
                         std::optional<double> systematic,
                         const std::optional<std::vector<double>>& parity_shares,
                         bool terminate,
                         bool source_interleaver,
                         std::optional<bool> channel_interleaver,
                         bool runs) {
                 const turbo_options options{
                     constituents.value_or(std::vector<polynomials>()),
                     to_rate(rate),
                     systematic,
                     parity_shares.value_or(std::vector<double>()),
                     terminate,
                     source_interleaver,
                     channel_interleaver,
                     runs
                 };
                 return turbo_code::make(
                     to_count("k", k), crc.value_or(""), to_count("seed", seed), options);
             }),
             "k"_a,
             "crc"_a = py::none(),
             "seed"_a = 0,
             py::kw_only(),
             "constituents"_a = py::none(),
             "rate"_a = "1/3",
             "systematic"_a = py::none(),
             "parity_shares"_a = py::none(),
             "terminate"_a = true,
             "source_interleaver"_a = true,
             "channel_interleaver"_a = py::none(),
             "runs"_a = false)
        .def_property_readonly("constituents",
                               &turbo_code::constituents,
                               "The polynomials of each constituent, feedback first.");
}

} // namespace

void bind_codes(py::module& m)
{
    shared_class<code>(
        m, "code", "An error-correcting code. Immutable: give one object to both ends.")
        .def_property_readonly("k", &code::k, "Payload bits in a frame.")
        .def_property_readonly("n", &code::n, "Sent bits in a frame.")
        .def_property_readonly("rate", &code::rate, "k / n, as Eb/N0 counts it.")
        .def_property_readonly(
            "crc",
            [](const code& self) {
                return self.crc().empty() ? optional_text() : self.crc();
            },
            "The CRC's name, or None.")
        .def("encode",
             &encode,
             "bits"_a,
             "The n sent bits for k payload bits, or a row of them for each row.")
        .def("__repr__", &describe);
    bind_turbo(m);
}

} // namespace gr::jscc::python

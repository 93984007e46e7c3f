// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <fmt/core.h>
#include <gnuradio/jscc/ldpc_code.h>
#include <gnuradio/jscc/standard_codes.h>

namespace gr::jscc::python {
namespace {

using optional_text = std::optional<std::string>;

py::array encode(const code& self, const py::object& bits)
{
    const dense_array<uint8_t> payload = to_bits("bits", bits);
    if (payload.ndim() == 1)
        return to_array(self.encode(row_of(payload, 0)));
    py::array_t<uint8_t> sent({ payload.shape(0), static_cast<py::ssize_t>(self.n()) });
    without_gil([&] {
        for (py::ssize_t row = 0; row < payload.shape(0); ++row) {
            const std::vector<uint8_t> codeword = self.encode(row_of(payload, row));
            std::copy(codeword.begin(), codeword.end(), sent.mutable_data(row));
        }
    });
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
runs: send one constituent after the other, with no channel interleaver.
coverage: the share of the bits that each constituent reads, 1 for the first and last.)")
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
                         bool runs,
                         const std::optional<std::vector<double>>& coverage) {
                 const turbo_options options{
                     constituents.value_or(std::vector<polynomials>()),
                     to_rate(rate),
                     systematic,
                     parity_shares.value_or(std::vector<double>()),
                     terminate,
                     source_interleaver,
                     channel_interleaver,
                     runs,
                     coverage.value_or(std::vector<double>())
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
             "runs"_a = false,
             "coverage"_a = py::none())
        .def_property_readonly("constituents",
                               &turbo_code::constituents,
                               "The polynomials of each constituent, feedback first.");
}

void bind_ldpc(py::module& m)
{
    using columns = std::optional<std::vector<int32_t>>;
    shared_class<ldpc_code, code>(
        m, "ldpc_code", R"(An LDPC code from an .alist or .qc file.

The payload, then any CRC, takes the first columns as far as the matrix allows.
payload_columns names others, counted from 0, to match another encoder.)")
        .def(py::init([](const std::filesystem::path& path,
                         const optional_text& crc,
                         const columns& payload) {
                 return ldpc_code::make(path.string(),
                                        crc.value_or(""),
                                        payload.value_or(std::vector<int32_t>()));
             }),
             "path"_a,
             "crc"_a = py::none(),
             "payload_columns"_a = py::none())
        .def_static(
            "from_checks",
            [](const py::object& count,
               const index_lists& checks,
               const optional_text& crc,
               const columns& payload,
               const columns& punctured) {
                const std::vector<int32_t> none;
                return ldpc_code::make(parity_check_matrix{ to_count("columns", count),
                                                            checks,
                                                            punctured.value_or(none) },
                                       crc.value_or(""),
                                       payload.value_or(none));
            },
            "columns"_a,
            "checks"_a,
            "crc"_a = py::none(),
            "payload_columns"_a = py::none(),
            "punctured"_a = py::none(),
            "A code from the list of each check's columns, counted from 0.")
        .def_property_readonly(
            "columns",
            [](const ldpc_code& self) { return self.parity_checks().columns; },
            "Of the matrix, punctured ones too.")
        .def_property_readonly(
            "checks",
            [](const ldpc_code& self) { return self.parity_checks().checks; },
            "The columns of each row of the matrix.")
        .def_property_readonly(
            "payload_columns",
            [](const ldpc_code& self) { return to_array(self.payload_columns()); },
            "The column of each payload bit, then of each CRC bit.")
        .def_property_readonly(
            "sent_columns",
            [](const ldpc_code& self) { return to_array(self.sent_columns()); },
            "The column of each sent bit.")
        .def(
            "save_alist",
            [](const ldpc_code& self, const std::filesystem::path& path) {
                self.save_alist(path);
            },
            "path"_a,
            "Write the matrix alone. save() keeps the payload's columns and the "
            "puncturing too.");

    m.def(
        "regular_ldpc_code",
        [](const py::object& n,
           const py::object& dv,
           const py::object& dc,
           const optional_text& crc,
           const py::object& seed) {
            return regular_ldpc_code(to_count("n", n),
                                     to_count("dv", dv),
                                     to_count("dc", dc),
                                     crc.value_or(""),
                                     to_count("seed", seed));
        },
        "n"_a,
        "dv"_a,
        "dc"_a,
        "crc"_a = py::none(),
        "seed"_a = 0,
        "An LDPC code of rate 1 - dv / dc, built by progressive edge growth.");
    m.def(
        "irregular_ldpc_code",
        [](const py::object& n,
           const degree_distribution& variables,
           const degree_distribution& checks,
           const optional_text& crc,
           const py::object& seed) {
            return irregular_ldpc_code(to_count("n", n),
                                       variables,
                                       checks,
                                       crc.value_or(""),
                                       to_count("seed", seed));
        },
        "n"_a,
        "variable_degrees"_a,
        "check_degrees"_a,
        "crc"_a = py::none(),
        "seed"_a = 0,
        R"(An LDPC code built by progressive edge growth.

Each distribution maps a degree to the share of edges at nodes of that degree.)");
}

void bind_standards(py::module& m)
{
    m.def(
        "lte_turbo_code",
        [](const py::object& size, const optional_text& crc) {
            return lte_turbo_code(to_count("size", size), crc.value_or(""));
        },
        "size"_a,
        "crc"_a = py::none(),
        "The turbo code of 3GPP TS 36.212. A CRC is the block's last bits: k = size - "
        "CRC.");
    m.def("lte_turbo_sizes", &lte_turbo_sizes, "The 188 block sizes of LTE.");
    m.def(
        "ccsds_turbo_code",
        [](const py::object& size, const py::object& rate, const optional_text& crc) {
            return ccsds_turbo_code(
                to_count("size", size), to_rate(rate), crc.value_or(""));
        },
        "size"_a,
        "rate"_a,
        "crc"_a = py::none(),
        R"(The turbo code of CCSDS 131.0-B. A CRC is the block's last bits: k = size - CRC.

size is 1784, 3568, 7136 or 8920, and rate is "1/2", "1/3", "1/4" or "1/6".)");
}

} // namespace

void bind_codes(py::module& m)
{
    shared_class<code>(
        m, "code", "An error-correcting code. Immutable: give one object to both ends.")
        .def_property_readonly("kind", &code::kind, "What a code file calls it.")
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
        .def(
            "save",
            [](const code& self, const std::filesystem::path& path) { self.save(path); },
            "path"_a,
            "Write a code file, atomically.")
        .def("to_json", &code::to_json, "The text of a code file.")
        .def("__repr__", &describe);
    m.def(
        "load_code",
        [](const std::filesystem::path& path) { return load_code(path); },
        "path"_a,
        "Read a code file. One that is damaged, too large or too new raises ValueError.");
    m.def("code_from_json", &code_from_json, "text"_a, "The reverse of code.to_json().");
    m.def("parse_rate",
          &to_rate,
          "rate"_a,
          R"(A code rate such as "1/3" or 0.75 as a number.)");
    bind_ldpc(m);
    bind_turbo(m);
    bind_standards(m);
}

} // namespace gr::jscc::python

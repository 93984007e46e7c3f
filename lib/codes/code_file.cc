// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/code_file.h"

#include "support/document.h"
#include "support/require.h"
#include "support/text_file.h"
#include <gnuradio/jscc/ldpc_code.h>
#include <gnuradio/jscc/standard_codes.h>

namespace gr::jscc {
namespace {

constexpr document_format code_format{ "gr-jscc code", 1 };

template <class Value>
parameter or_null(const std::optional<Value>& value)
{
    return value ? parameter(*value) : parameter();
}

std::vector<double> read_shares(const document& file, const char* name)
{
    std::vector<double> shares;
    for (const auto& row : file.rows(name))
        shares.insert(shares.end(), row.begin(), row.end());
    return shares;
}

code::sptr read_turbo(const document& file, const std::string& crc)
{
    turbo_options options;
    for (const auto& taps : file.lists("constituents"))
        options.constituents.emplace_back(taps.begin(), taps.end());
    options.rate = file.number("rate");
    options.systematic = file.number_or_null("systematic");
    options.parity_shares = read_shares(file, "parity_shares");
    if (file.has("coverage"))
        options.coverage = read_shares(file, "coverage");
    options.terminate = file.flag("terminate");
    options.source_interleaver = file.flag("source_interleaver");
    if (!file.is_null("channel_interleaver"))
        options.channel_interleaver = file.flag("channel_interleaver");
    options.runs = file.flag("runs");
    return turbo_code::make(file.count("k"), crc, file.count("seed"), options);
}

std::vector<int32_t> read_columns(const document& file, const char* name)
{
    std::vector<int32_t> columns;
    for (const int64_t column : file.counts(name)) {
        require_range(name, column, size_t{ 0 }, parity_check_matrix::max_columns);
        columns.push_back(static_cast<int32_t>(column));
    }
    return columns;
}

code::sptr read_ldpc(const document& file, const std::string& crc)
{
    const parity_check_matrix checks{ file.count("columns"),
                                      file.lists("checks"),
                                      read_columns(file, "punctured") };
    return ldpc_code::make(checks, crc, read_columns(file, "payload_columns"));
}

} // namespace

parameter_map turbo_settings(size_t k, uint64_t seed, const turbo_options& options)
{
    index_lists constituents;
    for (const polynomials& taps : options.constituents)
        constituents.emplace_back(taps.begin(), taps.end());
    parameter_map settings{ { "k", uint64_t{ k } },
                            { "seed", seed },
                            { "constituents", constituents },
                            { "rate", options.rate },
                            { "systematic", or_null(options.systematic) },
                            { "parity_shares", matrix{ options.parity_shares } },
                            { "terminate", options.terminate },
                            { "source_interleaver", options.source_interleaver },
                            { "channel_interleaver",
                              or_null(options.channel_interleaver) },
                            { "runs", options.runs } };
    if (!options.coverage.empty())
        settings["coverage"] = matrix{ options.coverage };
    return settings;
}

std::string code::to_json() const
{
    parameter_map fields = settings();
    fields["crc"] = crc().empty() ? parameter() : parameter(crc());
    return document::write(code_format, kind(), fields);
}

void code::save(const std::string& path) const { write_file_atomically(path, to_json()); }

code::sptr code_from_json(const std::string& text)
{
    const document file(code_format, text);
    const std::string kind = file.text("kind");
    const std::string crc = file.is_null("crc") ? "" : file.text("crc");
    if (kind == "turbo")
        return read_turbo(file, crc);
    if (kind == "lte_turbo")
        return lte_turbo_code(file.count("size"), crc);
    if (kind == "ccsds_turbo")
        return ccsds_turbo_code(file.count("size"), file.number("rate"), crc);
    require(
        kind == "ldpc", "its kind is '{:.40}', which is no code of this gr-jscc", kind);
    return read_ldpc(file, crc);
}

code::sptr load_code(const std::string& path)
{
    const std::string text = read_file(path, document::max_bytes);
    return in_file(path, [&] { return code_from_json(text); });
}

} // namespace gr::jscc

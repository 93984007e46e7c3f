// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/parameter.h>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>

namespace gr::jscc {

struct document_format {
    const char* name;
    int64_t version; //!< The one written, and the newest that is read.
};

//! One of our JSON files: a format, its version, a kind, and that kind's settings.
//! Every getter refuses a field that is missing or of the wrong type.
class document
{
public:
    static constexpr size_t max_bytes = 40 << 20;

    static std::string
    write(document_format format, const std::string& kind, const parameter_map& settings);

    document(document_format format, const std::string& bytes);

    std::string text(const char* name) const;
    bool flag(const char* name) const;
    bool has(const char* name) const;
    bool is_null(const char* name) const;
    uint64_t count(const char* name) const;
    double number(const char* name) const;
    std::optional<double> number_or_null(const char* name) const;
    std::vector<int64_t> counts(const char* name) const;
    index_lists lists(const char* name) const;
    matrix rows(const char* name) const;
    byte_string bytes(const char* name) const;

private:
    std::shared_ptr<const nlohmann::json> d_fields;
};

} // namespace gr::jscc

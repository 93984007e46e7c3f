// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/document.h"

#include "support/require.h"
#include "support/text_file.h"
#include <boost/algorithm/hex.hpp>
#include <boost/crc.hpp>
#include <nlohmann/json.hpp>

namespace gr::jscc {
namespace {

using json = nlohmann::json;

constexpr int max_depth = 16;
constexpr size_t max_values = 1 << 23;
constexpr size_t max_objects = 20000; // the parser's time grows with their square

uint32_t checksum(const byte_string& bytes)
{
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

struct to_json {
    json operator()(std::monostate) const { return nullptr; }

    json operator()(const byte_string& bytes) const
    {
        std::string hex;
        boost::algorithm::hex_lower(bytes, std::back_inserter(hex));
        return { { "crc32", checksum(bytes) }, { "hex", hex } };
    }

    template <class Value>
    json operator()(const Value& value) const
    {
        return value;
    }
};

json parse(const std::string& text)
{
    size_t values = 0;
    size_t objects = 0;
    const auto within_limits = [&](int depth, json::parse_event_t event, const json&) {
        objects += event == json::parse_event_t::object_start;
        require(depth <= max_depth && ++values <= max_values && objects <= max_objects,
                "it is too large: it is nested or filled far beyond any of our files");
        return true;
    };
    try {
        return json::parse(text, within_limits, true, true);
    } catch (const json::exception& error) {
        std::string cause = error.what();
        cause = cause.substr(cause.find(' ') + 1);
        // The rest quotes the file, which need not be printable.
        cause = cause.substr(0, std::min(cause.find("; last read"), size_t{ 200 }));
        refuse("it is damaged or not JSON: {}", cause);
    }
}

template <class Test>
const json&
field(const json& fields, const char* name, const char* expected, const Test& fits)
{
    const auto found = fields.find(name);
    require(found != fields.end(), "the field '{}' is missing", name);
    require(std::invoke(fits, *found), "the field '{}' must be {}", name, expected);
    return *found;
}

template <class Test>
auto list_of(Test fits)
{
    return [fits](const json& list) {
        return list.is_array() && std::all_of(list.begin(), list.end(), fits);
    };
}

bool is_number(const json& value) { return value.is_number(); }
bool is_count(const json& value) { return value.is_number_unsigned(); }

} // namespace

std::string read_json_file(const std::string& path)
{
    const std::string bytes = read_file(path, document::max_bytes);
    return in_file(path, [&] { return parse(decode_text(bytes)).dump(); });
}

std::string document::write(document_format format,
                            const std::string& kind,
                            const parameter_map& settings)
{
    std::string text =
        fmt::format("{{\n  \"format\": {},\n  \"version\": {},\n  \"kind\": {}",
                    json(format.name).dump(),
                    format.version,
                    json(kind).dump());
    for (const auto& [name, value] : settings)
        text += fmt::format(
            ",\n  {}: {}", json(name).dump(), std::visit(to_json(), value).dump());
    return text + "\n}\n";
}

document::document(document_format format, const std::string& bytes)
    : d_fields(std::make_shared<json>(parse(decode_text(bytes))))
{
    require(d_fields->is_object() && d_fields->value("format", json()) == format.name,
            "it is not a {} file: its field 'format' must say so",
            format.name);
    const uint64_t version = count("version");
    require(version >= 1, "its version is 0; versions begin at 1");
    require(version <= static_cast<uint64_t>(format.version),
            "its version is {}, newer than the version {} that this gr-jscc reads; "
            "upgrade gr-jscc",
            version,
            format.version);
}

std::string document::text(const char* name) const
{
    return field(*d_fields, name, "text", &json::is_string);
}

bool document::flag(const char* name) const
{
    return field(*d_fields, name, "true or false", &json::is_boolean);
}

uint64_t document::count(const char* name) const
{
    return field(*d_fields, name, "a whole number that is not negative", is_count);
}

double document::number(const char* name) const
{
    return field(*d_fields, name, "a number", is_number);
}

std::optional<double> document::number_or_null(const char* name) const
{
    return is_null(name) ? std::optional<double>() : number(name);
}

bool document::has(const char* name) const { return d_fields->contains(name); }

bool document::is_null(const char* name) const
{
    return has(name) && d_fields->at(name).is_null();
}

index_lists document::lists(const char* name) const
{
    const auto is_index = [](const json& value) {
        return is_count(value) && value.get<uint64_t>() <= INT32_MAX;
    };
    return field(*d_fields,
                 name,
                 "a list of lists of whole numbers below 2^31",
                 list_of(list_of(is_index)));
}

std::vector<int64_t> document::counts(const char* name) const
{
    return field(*d_fields, name, "a list of whole numbers", list_of(is_count));
}

matrix document::rows(const char* name) const
{
    return field(
        *d_fields, name, "a list of rows of numbers", list_of(list_of(is_number)));
}

byte_string document::bytes(const char* name) const
{
    const json& stored =
        field(*d_fields, name, "an object with 'hex' and 'crc32'", &json::is_object);
    byte_string decoded;
    try {
        boost::algorithm::unhex(
            field(stored, "hex", "text", &json::is_string).get_ref<const std::string&>(),
            std::back_inserter(decoded));
    } catch (const boost::algorithm::hex_decode_error&) {
        refuse("the field '{}' is damaged: it is not pairs of hex digits", name);
    }
    require(field(stored, "crc32", "a whole number", is_count) == checksum(decoded),
            "the field '{}' is damaged: its checksum does not match",
            name);
    return decoded;
}

} // namespace gr::jscc

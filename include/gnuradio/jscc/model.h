// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <gnuradio/jscc/api.h>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace gr::jscc {

class channel_factor;
class code;
class source_factor;

using matrix = std::vector<std::vector<double>>;
using byte_string = std::vector<uint8_t>;
using parameter =
    std::variant<bool, int64_t, double, std::vector<int64_t>, matrix, byte_string>;
using parameter_map = std::map<std::string, parameter>;

//! What is known about a source or a channel. Parameters that were given stay fixed
//! unless `learn` is set; parameters left out are learned.
//!
//! Models are immutable. A decoder learns in its own state and hands out new models.
class JSCC_API model
{
public:
    using sptr = std::shared_ptr<model>;

    virtual ~model() = default;

    //! The name of the class, as model files have it.
    virtual std::string kind() const = 0;

    //! The values worth showing, few enough to report with every frame.
    virtual parameter_map estimates() const = 0;
};

//! A model of the payload.
class JSCC_API source_model : public model
{
public:
    using sptr = std::shared_ptr<source_model>;

    //! Bits of information per payload bit.
    virtual double entropy_rate() const = 0;

    //! A model that starts from the statistics of these bytes and goes on learning.
    virtual sptr fit(const byte_string& data) const = 0;

    // For the decoder.
    virtual std::unique_ptr<source_factor> make_factor(size_t payload_bits) const = 0;
};

//! A model of what the decoder's input says about the sent bits.
class JSCC_API channel_model : public model
{
public:
    using sptr = std::shared_ptr<channel_model>;

    // For the decoder.
    virtual std::unique_ptr<channel_factor> make_factor(const code& code) const = 0;
};

} // namespace gr::jscc

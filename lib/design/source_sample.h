// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/model.h>

namespace gr::jscc {

//! Data like a source's, and a model that has not seen that very data.
struct source_sample {
    //! Refuses a model that knows too little to stand for any data.
    source_sample(const source_model& source, size_t wanted_bits);

    //! May be fewer than wanted, if the model cannot draw them.
    std::vector<uint8_t> bits;
    source_model::sptr model;
};

//! Whether thousands of frames can be decoded with it in seconds.
bool is_cheap_to_decode(const source_model& source);

} // namespace gr::jscc

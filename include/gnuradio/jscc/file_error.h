// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/api.h>
#include <stdexcept>

namespace gr::jscc {

//! A file could not be opened, read or written. What is wrong inside a file that could be
//! read is a plain std::invalid_argument.
class JSCC_API file_error : public std::invalid_argument
{
public:
    using std::invalid_argument::invalid_argument;
};

} // namespace gr::jscc

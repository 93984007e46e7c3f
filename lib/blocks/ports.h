// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/io_signature.h>

namespace gr::jscc {

//! Stream ports with these item sizes, all of which must be connected.
inline io_signature::sptr ports(const std::vector<int>& item_sizes)
{
    const int count = static_cast<int>(item_sizes.size());
    return count == 0 ? io_signature::make(0, 0, 0)
                      : io_signature::makev(count, count, item_sizes);
}

} // namespace gr::jscc

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/jscc/code.h>

namespace gr::jscc {

//! Tagged frames of code.k() bits in, tagged frames of code.n() bits out. Frames of any
//! size pass with default buffers. Other tags keep their relative place in the frame.
class JSCC_API encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<encoder>;

    //! With `packed`, the input is k / 8 bytes, highest bit first.
    static sptr make(code::sptr code,
                     bool packed = false,
                     const std::string& length_tag_key = "packet_len");

    //! Frames dropped for a bad length tag, a wrong length, or values that are not bits.
    virtual uint64_t frames_malformed() const = 0;
};

//! The same for PDUs, on the ports "in" and "out". Metadata is carried through.
class JSCC_API pdu_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pdu_encoder>;

    static sptr make(code::sptr code, bool packed = false);

    virtual uint64_t frames_malformed() const = 0;
};

} // namespace gr::jscc

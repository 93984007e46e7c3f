// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/api.h>
#include <gnuradio/sync_block.h>

namespace gr::jscc {

//! Bits in, noisy BPSK samples out: gain * (+1 for 1, -1 for 0, plus Gaussian noise).
class JSCC_API awgn_channel : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<awgn_channel>;

    //! `rate` is payload bits against sent bits, code.rate().
    static sptr make(double ebn0_db, double rate, uint64_t seed = 0, double gain = 1);

    virtual void set_ebn0_db(double ebn0_db) = 0;
    //! The noise's standard deviation, before the gain.
    virtual double sigma() const = 0;
};

} // namespace gr::jscc

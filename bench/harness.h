// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <functional>
#include <gnuradio/jscc/frame_decoder.h>
#include <random>

namespace bench {

using namespace gr::jscc;
using bits = std::vector<uint8_t>;

struct settings {
    int rounds = 7;
    double seconds_per_turn = 0.2;
    bool keeps_heap = false; //!< See itpp_turbo().
    std::string matrix;      //!< An alist file for the LDPC rows.
    std::string telemetry;   //!< Frames of 1113 bytes for the n-gram rows.
};

template <class Work>
double seconds_for(const Work& work)
{
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
        .count();
}

struct tally {
    double seconds = 0;
    double payload_bits = 0;
    long frames = 0;
    long wrong_frames = 0;

    void add(double time, const bits& sent, const uint8_t* decoded);
};

//! A fresh payload and fresh noise for every call.
class link
{
public:
    struct frame {
        bits payload;
        std::vector<float> samples; //!< BPSK; positive means 1.
    };

    //! `payloads` gives the data; by default it is random.
    link(code::sptr code, double ebn0_db, std::function<bits()> payloads = {});

    frame next();
    std::vector<frame> next(size_t count);
    const code::sptr& sent_code() const { return d_code; }
    double sigma() const { return d_sigma; }

private:
    code::sptr d_code;
    double d_sigma;
    std::function<bits()> d_payloads;
    std::mt19937_64 d_random{ 1 };
};

//! The papers' fast source, k = 16384, at -1 dB.
link fast_source_link();

struct contestant {
    std::string name;
    std::function<void(tally&)> call; //!< Does a little work, and times only what counts.
};

//! Times our decoder's whole public call, on this many frames made beforehand.
contestant ours(std::string name,
                link source,
                std::shared_ptr<frame_decoder> decoder,
                int frames = 1);

//! A decoder that knows the noise level, as the peers do, and never stops early.
std::shared_ptr<frame_decoder>
fixed_decoder(const code::sptr& code, double sigma, int iterations);

//! Lets the contestants take turns, and prints their medians against the first one's.
void race(const std::string& title,
          const std::vector<contestant>& contestants,
          const settings& how);

//! IT++ on LTE 6144 at 6 iterations: the yardstick of several tables.
//!
//! It frees megabytes in every call. In a process of its own glibc hands them back to the
//! kernel, and the page faults cost as much as the decoding; here that would depend on
//! what ran before. So the heap is trimmed before each call, unless the settings keep it.
contestant itpp_turbo(const settings& how);
contestant gr_fec_ldpc(const code::sptr& code,
                       const std::string& path,
                       double ebn0_db,
                       int iterations);

void turbo_table(const settings& how);
void ldpc_table(const settings& how);
void joint_table(const settings& how);
void flowgraph_table(const settings& how);
void modem_table(const settings& how);
void scaling_table(const settings& how);
void memory_table(const settings& how);
void design_table(const settings& how);

} // namespace bench

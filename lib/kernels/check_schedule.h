// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/parameter.h>

namespace gr::jscc {

//! Parity checks in layers of up to 16 that share no variable, one check per SIMD lane.
//!
//! That lets a single frame fill the vectors. In a quasi-cyclic code the lanes of one
//! edge lie in at most two runs of neighbouring variables, which need no gather or
//! scatter.
struct check_schedule {
    //! Lanes below `split` read first + lane, the others second + lane.
    struct runs {
        int32_t first, split, second;
    };

    struct layer {
        int32_t checks, degree;
        bool in_runs;
        size_t first_edge; //!< Into `edge_runs`, or in units of 16 into `edge_variables`.
    };

    //! Arrays of variables need this much room on both sides, which stands for certain
    //! zeros.
    static constexpr size_t margin = 16;
    static constexpr size_t max_degree = 1024;

    check_schedule(const index_lists& checks, size_t variable_count);

    size_t variables;
    size_t edges = 0; //!< Of all layers together, each 16 lanes wide.
    std::vector<layer> layers;
    std::vector<runs> edge_runs;
    std::vector<int32_t> edge_variables;
};

} // namespace gr::jscc

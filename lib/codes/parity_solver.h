// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/ldpc_code.h>

namespace gr::jscc {

//! Solves H c = 0 for some columns, given all the others.
//!
//! Most checks are put in an order in which each has just one new unknown. The few that
//! are left (the gap of Richardson and Urbanke) form a small dense system, inverted once.
class parity_solver
{
public:
    //! Solves for the `wanted` columns where it can, and else for others, the last first.
    parity_solver(const parity_check_matrix& matrix, const std::vector<int32_t>& wanted);

    size_t rank() const { return d_pivots.size() + d_gap_columns.size(); }
    std::vector<int32_t> solved_columns() const;

    //! Fills in the solved columns, which must be 0 before.
    void solve(uint8_t* word) const;

private:
    //! Rows of bits over the checks of the gap.
    struct bit_rows {
        size_t words = 0;
        std::vector<uint64_t> bits;
        uint64_t* operator[](size_t row) { return bits.data() + row * words; }
        const uint64_t* operator[](size_t row) const { return bits.data() + row * words; }
    };

    void triangulate(const parity_check_matrix& matrix,
                     const std::vector<int32_t>& wanted);
    bit_rows effect_on_gap(size_t columns) const;
    void invert_gap(const bit_rows& effects, const std::vector<int32_t>& candidates);
    void substitute(uint8_t* word) const;

    std::vector<int32_t> d_pivots;  //!< The column that each step solves for.
    std::vector<int32_t> d_inputs;  //!< The other columns of each step's check.
    std::vector<uint32_t> d_bounds; //!< Where each step's inputs begin, then the end.
    index_lists d_gap_checks;
    std::vector<int32_t> d_gap_columns;
    bit_rows d_inverse; //!< Gives each gap column from the gap's syndrome.
};

} // namespace gr::jscc

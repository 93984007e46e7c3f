// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/parity_solver.h"

#include "codes/sparse_matrix.h"
#include "support/require.h"
#include <algorithm>
#include <numeric>
#include <queue>

namespace gr::jscc {
namespace {

// Inverting takes time with the cube of the gap, and memory with gap times columns.
constexpr size_t max_gap = 12000;
constexpr size_t max_gap_bits = size_t{ 1 } << 31;

bool dot(const uint64_t* a, const uint64_t* b, size_t words)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < words; ++i)
        sum ^= a[i] & b[i];
    return __builtin_parityll(sum);
}

void add(uint64_t* to, const uint64_t* from, size_t words)
{
    for (size_t i = 0; i < words; ++i)
        to[i] ^= from[i];
}

void flip(uint64_t* bits, size_t index)
{
    bits[index / 64] ^= uint64_t{ 1 } << (index % 64);
}

} // namespace

parity_solver::parity_solver(const parity_check_matrix& matrix,
                             const std::vector<int32_t>& wanted)
{
    triangulate(matrix, wanted);
    const size_t gap = d_gap_checks.size();
    require(gap <= max_gap && gap * matrix.columns <= max_gap_bits,
            "the matrix is too dense to encode: {} of its checks cannot be solved one by "
            "one, and the limit here is {}",
            gap,
            std::min(max_gap, max_gap_bits / matrix.columns));

    std::vector<bool> is_wanted(matrix.columns);
    for (const int32_t column : wanted)
        is_wanted[column] = true;
    std::vector<int32_t> candidates = complement(d_pivots, matrix.columns);
    std::reverse(candidates.begin(), candidates.end());
    std::stable_partition(candidates.begin(), candidates.end(), [&](int32_t column) {
        return is_wanted[column];
    });
    invert_gap(effect_on_gap(matrix.columns), candidates);
}

void parity_solver::triangulate(const parity_check_matrix& matrix,
                                const std::vector<int32_t>& wanted)
{
    const index_lists checks_of = transpose(matrix.checks, matrix.columns);
    std::vector<bool> is_open(matrix.columns);
    std::vector<int32_t> unknowns(matrix.checks.size());
    for (const int32_t column : wanted) {
        is_open[column] = true;
        for (const int32_t check : checks_of[column])
            ++unknowns[check];
    }

    using entry = std::pair<int32_t, int32_t>; // unknowns, check
    std::priority_queue<entry, std::vector<entry>, std::greater<>> easiest;
    for (size_t check = 0; check < unknowns.size(); ++check)
        easiest.emplace(unknowns[check], check);

    std::vector<bool> is_done(matrix.checks.size());
    d_bounds.push_back(0);
    for (; !easiest.empty();) {
        const int32_t check = easiest.top().second;
        easiest.pop();
        if (is_done[check])
            continue;
        is_done[check] = true;
        const std::vector<int32_t>& columns = matrix.checks[check];
        if (unknowns[check] == 0) {
            d_gap_checks.push_back(columns);
            continue;
        }
        // One unknown is solved for here. Any others are left to the dense system.
        const int32_t pivot =
            *std::find_if(columns.rbegin(), columns.rend(), [&](int32_t column) {
                return is_open[column];
            });
        d_pivots.push_back(pivot);
        std::remove_copy(
            columns.begin(), columns.end(), std::back_inserter(d_inputs), pivot);
        d_bounds.push_back(d_inputs.size());
        for (const int32_t column : columns) {
            for (size_t i = 0; is_open[column] && i < checks_of[column].size(); ++i)
                easiest.emplace(--unknowns[checks_of[column][i]], checks_of[column][i]);
            is_open[column] = false;
        }
    }
}

// Which checks of the gap each column flips, once the steps have passed its value on.
parity_solver::bit_rows parity_solver::effect_on_gap(size_t columns) const
{
    bit_rows effects{ (d_gap_checks.size() + 63) / 64, {} };
    effects.bits.resize(columns * effects.words);
    for (size_t check = 0; check < d_gap_checks.size(); ++check) {
        for (const int32_t column : d_gap_checks[check])
            flip(effects[column], check);
    }
    for (size_t step = d_pivots.size(); step-- > 0;) {
        for (size_t i = d_bounds[step]; i < d_bounds[step + 1]; ++i)
            add(effects[d_inputs[i]], effects[d_pivots[step]], effects.words);
    }
    return effects;
}

// Gauss-Jordan elimination that keeps only the row operations. Rows that never get a
// pivot are the matrix's dependent ones.
void parity_solver::invert_gap(const bit_rows& effects,
                               const std::vector<int32_t>& candidates)
{
    const size_t gap = d_gap_checks.size();
    const size_t words = effects.words;
    d_inverse = { words, std::vector<uint64_t>(gap * words) };
    for (size_t row = 0; row < gap; ++row)
        flip(d_inverse[row], row);

    for (const int32_t column : candidates) {
        const size_t rank = d_gap_columns.size();
        size_t pivot = rank;
        while (pivot < gap && !dot(d_inverse[pivot], effects[column], words))
            ++pivot;
        if (pivot == gap)
            continue;
        if (pivot != rank)
            std::swap_ranges(d_inverse[pivot], d_inverse[pivot] + words, d_inverse[rank]);
        for (size_t row = 0; row < gap; ++row) {
            if (row != rank && dot(d_inverse[row], effects[column], words))
                add(d_inverse[row], d_inverse[rank], words);
        }
        d_gap_columns.push_back(column);
    }
}

std::vector<int32_t> parity_solver::solved_columns() const
{
    std::vector<int32_t> columns = d_pivots;
    columns.insert(columns.end(), d_gap_columns.begin(), d_gap_columns.end());
    std::sort(columns.begin(), columns.end());
    return columns;
}

void parity_solver::substitute(uint8_t* word) const
{
    const int32_t* const inputs = d_inputs.data();
    const uint32_t* bound = d_bounds.data();
    for (const int32_t pivot : d_pivots) {
        uint8_t sum = 0;
        const int32_t* input = inputs + bound[0];
        const int32_t* const end = inputs + bound[1];
        for (; end - input >= 4; input += 4)
            sum ^= (word[input[0]] ^ word[input[1]]) ^ (word[input[2]] ^ word[input[3]]);
        for (; input != end; ++input) {
            sum ^= word[*input];
            asm("" : "+r"(sum)); // too short a loop to be worth vectorising
        }
        word[pivot] = sum;
        ++bound;
    }
}

void parity_solver::solve(uint8_t* word) const
{
    substitute(word);
    if (d_gap_columns.empty())
        return;
    std::vector<uint64_t> syndrome(d_inverse.words);
    for (size_t check = 0; check < d_gap_checks.size(); ++check) {
        uint64_t sum = 0;
        for (const int32_t column : d_gap_checks[check])
            sum ^= word[column];
        syndrome[check / 64] |= sum << (check % 64);
    }
    for (size_t row = 0; row < d_gap_columns.size(); ++row)
        word[d_gap_columns[row]] = dot(d_inverse[row], syndrome.data(), syndrome.size());
    substitute(word);
}

} // namespace gr::jscc

// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::jscc {

struct branch {
    int to;    //!< The state entered.
    int label; //!< The bits that taking the branch implies; stream i is bit i.
};

//! A time-invariant trellis. Codes, hidden Markov models and their products are all this.
struct trellis {
    static constexpr int max_states = 256;
    static constexpr int max_streams = 4;

    int states = 0;
    int streams = 0;
    int degree = 0;               //!< Branches that leave each state.
    std::vector<branch> branches; //!< Those leaving state 0, then state 1, and so on.
    std::vector<float> weights;   //!< One per branch; empty if all are 1.
};

constexpr int parity(unsigned word) { return __builtin_parity(word); }

//! The delays in a shift register with this feedback polynomial.
constexpr int memory_of(unsigned feedback) { return 31 - __builtin_clz(feedback); }

//! One step of a recursive shift register. A polynomial's highest bit is D^0, a state's
//! highest bit is the newest. Stream 0 is the input and the others are the parities.
template <class Polynomials>
constexpr branch
register_step(unsigned feedback, const Polynomials& forward, int state, int input)
{
    const int contents =
        ((input ^ parity(state & feedback)) << memory_of(feedback)) | state;
    int label = input;
    for (unsigned i = 0; i < forward.size(); ++i)
        label |= parity(contents & forward[i]) << (i + 1);
    return { contents >> 1, label };
}

//! Branch `index` out of any state of a binary hidden Markov model.
constexpr branch chain_step(int index) { return { index / 2, index % 2 }; }

} // namespace gr::jscc

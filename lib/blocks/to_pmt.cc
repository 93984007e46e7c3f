// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/to_pmt.h"

namespace gr::jscc {
namespace {

struct pmt_maker {
    pmt::pmt_t operator()(std::monostate) const { return pmt::PMT_NIL; }
    pmt::pmt_t operator()(const std::string& text) const { return pmt::mp(text); }
    pmt::pmt_t operator()(bool value) const { return pmt::from_bool(value); }
    pmt::pmt_t operator()(int32_t value) const { return pmt::from_long(value); }
    pmt::pmt_t operator()(uint64_t value) const { return pmt::from_uint64(value); }
    pmt::pmt_t operator()(int64_t value) const { return pmt::from_long(value); }
    pmt::pmt_t operator()(double value) const { return pmt::from_double(value); }

    template <class Element>
    pmt::pmt_t operator()(const std::vector<Element>& values) const
    {
        pmt::pmt_t list = pmt::make_vector(values.size(), pmt::PMT_NIL);
        for (size_t i = 0; i < values.size(); ++i)
            pmt::vector_set(list, i, (*this)(values[i]));
        return list;
    }

    pmt::pmt_t operator()(const byte_string& bytes) const
    {
        return pmt::init_u8vector(bytes.size(), bytes);
    }
};

} // namespace

pmt::pmt_t to_pmt(const parameter& value) { return std::visit(pmt_maker(), value); }

} // namespace gr::jscc

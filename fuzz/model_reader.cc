// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/model.h>
#include <stdexcept>

// Any file must give a model or a refusal, and the model must survive being saved again.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace gr::jscc;
    std::string saved;
    try {
        saved = model_from_json({ data, data + size })->to_json();
    } catch (const std::invalid_argument&) {
        return 0;
    }
    if (model_from_json(saved)->to_json() != saved)
        __builtin_trap();
    return 0;
}

# SPDX-License-Identifier: GPL-3.0-or-later
# Without libFuzzer the targets are only compiled, so that they cannot go stale.
foreach(reader matrix_reader model_reader)
    if(JSCC_SANITIZE MATCHES "fuzzer")
        add_executable(fuzz-${reader} ${reader}.cc)
        target_link_options(fuzz-${reader} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz-${reader} OBJECT ${reader}.cc)
    endif()
    target_link_libraries(fuzz-${reader} PRIVATE jscc-core)
endforeach()

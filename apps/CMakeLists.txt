# SPDX-License-Identifier: GPL-3.0-or-later
function(write_launcher output path_to_module)
    configure_file(jscc.in ${output} @ONLY FILE_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

write_launcher(${PROJECT_BINARY_DIR}/bin/jscc ../python)

file(RELATIVE_PATH from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${JSCC_FULL_PYTHON_DIR})
write_launcher(${CMAKE_CURRENT_BINARY_DIR}/jscc ${from_bin})
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/jscc DESTINATION ${CMAKE_INSTALL_BINDIR})

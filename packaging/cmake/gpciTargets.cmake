# The two targets, alike in a build tree and once installed. Further arguments go to add_library.
function(gpci_add_targets shared soname static include_folder system_libraries)
    add_library(gpci::gpci SHARED IMPORTED ${ARGN})
    set_target_properties(gpci::gpci PROPERTIES
        IMPORTED_LOCATION "${shared}"
        IMPORTED_SONAME "${soname}"
        INTERFACE_INCLUDE_DIRECTORIES "${include_folder}")

    add_library(gpci::static STATIC IMPORTED ${ARGN})
    set_target_properties(gpci::static PROPERTIES
        IMPORTED_LOCATION "${static}"
        INTERFACE_INCLUDE_DIRECTORIES "${include_folder}"
        INTERFACE_LINK_LIBRARIES "${system_libraries}")
endfunction()

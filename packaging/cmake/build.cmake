# Runs cargo, and offers its libraries as gpci::gpci and gpci::static.

find_program(GPCI_CARGO cargo PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT GPCI_CARGO)
    message(FATAL_ERROR "gpci is built by Rust's cargo, which was not found. See docs/install.md.")
endif()

set(cargo_folder "${PROJECT_BINARY_DIR}/cargo")
if(DEFINED ENV{CARGO_TARGET_DIR})
    set(cargo_folder "$ENV{CARGO_TARGET_DIR}")
endif()
set(GPCI_CARGO_TARGET_DIR "${cargo_folder}" CACHE PATH "Where cargo builds")
set(GPCI_RUST_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING "Rust's name of the target, to cross-compile")
if(CMAKE_CROSSCOMPILING AND NOT GPCI_RUST_TARGET)
    message(FATAL_ERROR "To cross-compile gpci, set GPCI_RUST_TARGET.")
endif()

set(cargo_flags --release --locked --target-dir "${GPCI_CARGO_TARGET_DIR}")
set(made "${GPCI_CARGO_TARGET_DIR}/release")
if(GPCI_RUST_TARGET)
    list(APPEND cargo_flags --target ${GPCI_RUST_TARGET})
    set(made "${GPCI_CARGO_TARGET_DIR}/${GPCI_RUST_TARGET}/release")
endif()

set(gpci_soname libgpci.so.${gpci_abi})
set(gpci_shared_name ${gpci_soname}.${PROJECT_VERSION})
set(gpci_library_folder "${PROJECT_BINARY_DIR}/lib")
set(gpci_include_folder "${PROJECT_SOURCE_DIR}/include")
set(gpci_system_libraries pthread ${CMAKE_DL_LIBS} m rt)
set(shared "${gpci_library_folder}/${gpci_shared_name}")
set(static "${gpci_library_folder}/libgpci.a")
file(MAKE_DIRECTORY "${gpci_library_folder}" "${PROJECT_BINARY_DIR}/bin")
file(CREATE_LINK ${gpci_shared_name} "${gpci_library_folder}/${gpci_soname}" SYMBOLIC)
file(CREATE_LINK ${gpci_soname} "${gpci_library_folder}/libgpci.so" SYMBOLIC)

set(copy COMMAND "${CMAKE_COMMAND}" -E copy_if_different)
if(GPCI_CLI)
    set(copy_command ${copy} "${made}/gpci" "${PROJECT_BINARY_DIR}/bin/gpci")
else()
    set(copy_command "")
    list(APPEND cargo_flags --no-default-features)
    if(GPCI_FILES)
        list(APPEND cargo_flags --features files)
    endif()
endif()

# Always run: cargo knows best what is out of date.
add_custom_target(gpci_cargo ALL
    COMMAND "${CMAKE_COMMAND}" -E env GPCI_SONAME=${gpci_soname} "${GPCI_CARGO}" build ${cargo_flags}
    ${copy} "${made}/libgpci.so" "${shared}"
    ${copy_command}
    BYPRODUCTS "${shared}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

# Within another project, the static library is only made if something links or installs it.
set(when "")
if(gpci_is_top_level OR GPCI_INSTALL)
    set(when ALL)
endif()
add_custom_target(gpci_seal ${when}
    COMMAND "${CMAKE_COMMAND}" "-DINPUT=${made}/libgpci.a" "-DOUTPUT=${static}"
        "-DHEADER=${gpci_include_folder}/gpci.h" "-DLINKER=${CMAKE_LINKER}"
        "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${CMAKE_CURRENT_LIST_DIR}/seal.cmake"
    BYPRODUCTS "${static}"
    VERBATIM)
add_dependencies(gpci_seal gpci_cargo)

include("${CMAKE_CURRENT_LIST_DIR}/gpciTargets.cmake")
gpci_add_targets("${shared}" ${gpci_soname} "${static}" "${gpci_include_folder}"
    "${gpci_system_libraries}" GLOBAL)
add_dependencies(gpci::gpci gpci_cargo)
add_dependencies(gpci::static gpci_seal)

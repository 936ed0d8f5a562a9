# What is installed. No file holds an absolute path, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/gpci")
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/gpciConfig.cmake.in" package/gpciConfig.cmake
    INSTALL_DESTINATION "${package_folder}"
    PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/gpciConfigVersion.cmake COMPATIBILITY SameMajorVersion)

set(pc_folder "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
file(RELATIVE_PATH pc_prefix "${pc_folder}" "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
list(JOIN gpci_system_libraries " -l" pc_private)
configure_file("${CMAKE_CURRENT_LIST_DIR}/gpci.pc.in" package/gpci.pc @ONLY)

install(DIRECTORY "${gpci_include_folder}/" TYPE INCLUDE)
install(PROGRAMS "${shared}" TYPE LIB)
install(FILES "${gpci_library_folder}/${gpci_soname}" "${gpci_library_folder}/libgpci.so" "${static}"
    TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/package/gpci.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES
    "${PROJECT_BINARY_DIR}/package/gpciConfig.cmake"
    "${PROJECT_BINARY_DIR}/package/gpciConfigVersion.cmake"
    "${CMAKE_CURRENT_LIST_DIR}/gpciTargets.cmake"
    DESTINATION "${package_folder}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/gpci")
if(GPCI_CLI)
    install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/gpci" TYPE BIN)
endif()

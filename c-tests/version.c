/* The header's version is the library's, and the crate's. */
#include "check.h"

#if GPCI_VERSION_NUMBER < 1000
#error "the version macros must work in #if"
#endif

int main(void) {
    char parts[40];
    sprintf(parts, "%d.%d.%d", GPCI_VERSION_MAJOR, GPCI_VERSION_MINOR, GPCI_VERSION_PATCH);
    CHECK(strcmp(gpci_version(), parts) == 0);
    CHECK(strcmp(gpci_version(), GPCI_VERSION_STRING) == 0);
    CHECK(gpci_version_number() == GPCI_VERSION_NUMBER);
    CHECK(gpci_abi_version() == GPCI_ABI_VERSION);
    return 0;
}

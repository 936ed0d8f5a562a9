/* gpci's static library and another made by Rust, in one program. */
#include "../../c-tests/check.h"

bool second_catches_a_panic(void);

int main(void) {
    gpci_scene *scene;
    FAILS(gpci_scene_new(-1, &scene), GPCI_ERROR_INVALID_INPUT, "tolerance");
    OK(gpci_scene_new(0, &scene));
    CHECK(second_catches_a_panic());
    gpci_scene_free(scene);
    return 0;
}

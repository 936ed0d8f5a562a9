/* Assertions for the C tests. Unlike assert(), they cannot be compiled away. */
#ifndef GPCI_TEST_CHECK_H
#define GPCI_TEST_CHECK_H

#include <gpci.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                    \
    do {                                                                                    \
        if (!(condition)) {                                                                 \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, \
                    gpci_last_error());                                                     \
            exit(1);                                                                        \
        }                                                                                   \
    } while (0)

#define OK(call) CHECK((call) == GPCI_OK)

/* The call fails with this status, and its message holds these words. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(gpci_last_error(), words))

/* The same in C++. */
#define THROWS(call, code, words)                                     \
    do {                                                              \
        try {                                                         \
            (void)(call);                                             \
            CHECK(!"it throws");                                      \
        } catch (const gpci::Error &error) {                          \
            CHECK(error.status() == (code) && strstr(error.what(), words)); \
        }                                                             \
    } while (0)

#define CLOSE(value, expected) CHECK(fabs((value) - (expected)) < 1e-9)

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline gpci_point point(double x, double y) {
    gpci_point made = {x, y};
    return made;
}

#endif

/* cmocka, after the headers that it needs. */
#ifndef OLEDCHECK_TESTS_UNIT_H
#define OLEDCHECK_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* The name belongs to base/error.h. cmocka's fail_msg expands to fail(), so use fail_test instead. */
#undef fail
#define fail_test(...) (print_error(__VA_ARGS__), _fail(__FILE__, __LINE__))

#define TEST(name) static void name(void **state __attribute__((unused)))

#endif

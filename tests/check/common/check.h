/* SPDX-License-Identifier: LGPL-2.1-or-later */

#pragma once

#include <gst/check/gstcheck.h>

#include <string.h>

/* Defines main() for a program of the tests listed. */
#define DLP_CHECK_MAIN(name, ...) \
  static Suite *name##_suite (void) \
  { \
    Suite *suite = suite_create (#name); \
    TCase *tests = tcase_create ("general"); \
    suite_add_tcase (suite, tests); \
    __VA_ARGS__; \
    return suite; \
  } \
  GST_CHECK_MAIN (name)

#define ADD_TEST(test) tcase_add_test (tests, test)

/* Runs @test once for each element of @table, whose index is __i__. */
#define ADD_TABLE_TEST(test, table) \
  tcase_add_loop_test (tests, test, 0, G_N_ELEMENTS (table))

#define assert_contains(text, part) \
  fail_unless (strstr (text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

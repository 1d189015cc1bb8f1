/* A directory of its own for each test that makes files. */
#ifndef UNIT_SUPPORT_SCRATCH_H
#define UNIT_SUPPORT_SCRATCH_H

#include "support/unit.h"

/* The test runs with an empty current directory under build/, which is removed afterwards. */
#define scratch_test(name) cmocka_unit_test_setup_teardown(name, enter_scratch, leave_scratch)
int enter_scratch(void **state);
int leave_scratch(void **state);
void clear_folder(void **state);

void write_file(const char *path, const void *bytes, size_t count);
void write_text(const char *path, const char *text);

/* Returns the file's length, which must be less than `capacity`. A NUL is put after it. */
size_t read_file(const char *path, void *bytes, size_t capacity);
void assert_file_holds(const char *path, const char *text);

/* In the current directory, hidden ones included. */
size_t count_files(void);

/* Makes writes past this length fail, as on a full disk, until the test ends. */
void limit_file_size(size_t limit_bytes);

#endif

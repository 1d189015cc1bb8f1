#define _XOPEN_SOURCE 700

#include "fuzz.h"

#include <dirent.h>
#include <fcntl.h>
#include <getopt.h>
#include <unistd.h>

static char scratch[4096];
static int home;

static void remove_scratch(void)
{
    rmdir(scratch);
}

int LLVMFuzzerInitialize(const int *argc, char *const *const *argv)
{
    (void)argc;
    snprintf(scratch, sizeof scratch, "%s-scratch-XXXXXX", (*argv)[0]);
    home = open(".", O_RDONLY);
    REQUIRE(home >= 0 && mkdtemp(scratch));
    return atexit(remove_scratch);
}

static void empty_scratch(void)
{
    DIR *listing = opendir(scratch);
    REQUIRE(listing);
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

/* Goes home after each input, since libFuzzer's own paths may be relative. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    REQUIRE(chdir(scratch) == 0);
    fuzz_one(data, size);
    REQUIRE(fchdir(home) == 0);
    empty_scratch();
    return 0;
}

void fuzz_write_file(const char *path, const void *bytes, size_t count)
{
    unlink(path); /* some file systems flush a truncated file on closing, which is slow */
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(bytes, 1, count, file) == count && fclose(file) == 0);
}

char *fuzz_read_text(const char *path)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0);
    size_t size = (size_t)ftell(file);
    char *text = calloc(size + 1, 1);
    REQUIRE(text && fseek(file, 0, SEEK_SET) == 0 && fread(text, 1, size, file) == size);
    fclose(file);
    return text;
}

int fuzz_run_command(int (*command)(int, char **), const char **arguments, const char *output)
{
    int count = 0;
    while (arguments[count])
        count++;
    unlink(output);
    REQUIRE(freopen(output, "w", stdout));
    optind = 0; /* makes getopt start afresh */
    int status = command(count, (char **)arguments);
    REQUIRE(fflush(stdout) == 0);
    char *text = fuzz_read_text(output);
    for (const char *next = text; *next; next++)
        REQUIRE(*next == '\n' || (unsigned char)*next >= ' ');
    free(text);
    return status;
}

void fuzz_send_intel_commands(norsim_device *device, uint32_t address)
{
    static const uint16_t pairs[][2] = {{0x60, 0xD0}, {0x20, 0xD0}, {0x40, 0x12}, {0x41, 0x12},
                                        {0x50, 0x90}, {0xE8, 0},    {0x34, 0xD0}, {0x60, 0x03}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        norsim_write(device, address, pairs[i][0]);
        norsim_write(device, address, pairs[i][1]);
        norsim_read(device, address);
        norsim_wait_ready(device, 100 * NORSIM_S);
    }
}

/* Takes the place of libc's: waiting for the disk would leave no time for fuzzing. */
int fsync(int fd)
{
    (void)fd;
    return 0;
}

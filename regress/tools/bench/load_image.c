/* `load_image FILE ADDRESS`: opens a part of 16 MiB with this image, and prints one word. */
#include <stdio.h>
#include <stdlib.h>

#include "norsim.h"

int main(int argc, char **argv)
{
    norsim_device *flash =
        argc == 3 ? norsim_open(&(norsim_config){.part = "MBM29BS12DH15", .image = argv[1]}) : NULL;
    if (!flash)
        return EXIT_FAILURE;
    printf("result %d\n", norsim_peek16(flash, (uint32_t)strtoul(argv[2], NULL, 10)));
    norsim_close(flash);
    return EXIT_SUCCESS;
}

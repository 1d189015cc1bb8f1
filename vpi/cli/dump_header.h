#include "cli/cli.h"
typedef struct nor_dump_header nor_dump_header;

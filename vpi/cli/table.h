#include "cli/cli.h"
typedef struct nor_table nor_table;

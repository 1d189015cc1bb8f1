#include "cli/cli.h"
typedef struct nor_marker nor_marker;
typedef struct nor_markers nor_markers;

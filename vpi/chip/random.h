#include "chip/chip.h"

#include "base/traits.h"

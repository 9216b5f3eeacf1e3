#include "engine/forest/walk.h"

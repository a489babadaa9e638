/* WASI has no resource usage, so the timers behind METIS's debugging output stand still. */
#pragma once

static inline double gk_CPUSeconds(void) { return 0; }

/* WASI has no non-local jumps. METIS needs none here, since raise() never returns (signal.h). */
#pragma once

typedef int jmp_buf[1];

#define setjmp(buffer) 0
#define longjmp(buffer, value) __builtin_trap()

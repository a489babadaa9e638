/* WASI has no signals. METIS raises one on a fatal error, which the loader turns into a throw. */
#pragma once

#define SIGABRT 6
#define SIGTERM 15

#define signal(number, handler) 0

__attribute__((import_module("loader"), import_name("raise"))) int raise(int number);

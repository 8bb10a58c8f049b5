#pragma once

#include "render/gl/gpu.h"

/* Prints the board, the system, the GPU and its driver as a Markdown list. */
void bench_print_machine(const struct gpu *gpu);

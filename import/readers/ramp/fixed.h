/* The curves of gradients in 8.24 fixed point. libm's last digits differ from CPU to CPU. */
#pragma once

#include <stdint.h>

#define FIXED_ONE (INT64_C(1) << 24)

/* Each argument and result lies from 0 to FIXED_ONE. */
int64_t fixed_mix(int64_t from, int64_t to, int64_t part);
/* sqrt(1 - x^2) */
int64_t fixed_circle(int64_t x);
/* (1 - cos(pi x)) / 2 */
int64_t fixed_sine_ease(int64_t x);
/* The power of x that is a half at x = `middle`. */
int64_t fixed_power_through(int64_t middle, int64_t x);

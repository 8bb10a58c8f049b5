/* Which faces of a cluster of edges are turned toward the eye. All in integers, and so exact. */
#pragma once

#include "base/macros.h"
#include "scene/asset/edges.h"

/* The largest coordinate of an eye: with it, no sum of four products overflows. */
#define FACING_EYE_UNIT 16000

/* Bit i is set if edge i's first face is toward the homogeneous eye, and bit 16 + i its second. */
typedef uint32_t (*facing_kernel)(const struct edge_planes *planes, const int16_t eye[4]);

uint32_t facing_scalar(const struct edge_planes *planes, const int16_t eye[4]);
/* Each is built only for a CPU that may have it. */
uint32_t facing_sse2(const struct edge_planes *planes, const int16_t eye[4]);
uint32_t facing_neon(const struct edge_planes *planes, const int16_t eye[4]);

/* The fastest that this CPU runs. */
facing_kernel facing_choose_kernel(void);

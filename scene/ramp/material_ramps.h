/* The setting ramp.materials: "Gold=metal; Eye*=#000000,#ffffff". */
#pragma once

#include "scene/settings.h"

#define MATERIAL_RAMPS_MAX 8

bool material_ramps_check(const char *text, struct error *error);
/* The ramp of the entry at `index`, or "" if there are fewer. */
void material_ramps_name(const char *text, int index, char name[SETTING_TEXT_SIZE]);
/* The entries whose ramp is not `name`. False if that is all of them. */
bool material_ramps_without(const char *text, const char *name, char rest[SETTING_TEXT_SIZE]);
/* The first entry whose pattern fits the material's name in any letter case, or -1. */
int material_ramps_find(const char *text, const char *material);

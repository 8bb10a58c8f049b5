#include "import/bake/raw_model.h"

#include <stdlib.h>
#include <string.h>

#include "import/bake/edges/edges.h"
#include "import/bake/occlusion.h"
#include "import/bake/shadow/caster.h"
#include "import/bake/steps.h"

struct bake {
	struct raw_model *model;
	/* Of all that is drawn, in every pose; and of what moves, in its bind pose. */
	struct box box, bind_box;
	struct frame frame, bind_frame;
	struct reach reach;
	size_t not_finite;

	/* The part being filled, and the source of each of its vertices. */
	struct model_part part;
	struct buffer sources;
	struct buffer parts, vertices, indices;
	struct buffer faces; /* struct inked_face */
	struct edge_sections edges;
	struct skin skin;
};

void raw_model_finish(struct raw_model *model)
{
	for (size_t i = 0; i < BUFFER_COUNT(&model->meshes, struct raw_mesh); i++) {
		struct raw_mesh *mesh = &BUFFER_ITEMS(&model->meshes, struct raw_mesh)[i];
		buffer_finish(&mesh->vertices);
		buffer_finish(&mesh->indices);
	}
	for (size_t i = 0; i < BUFFER_COUNT(&model->images, struct raw_image); i++)
		raw_image_finish(&BUFFER_ITEMS(&model->images, struct raw_image)[i]);
	for (size_t i = 0; i < BUFFER_COUNT(&model->metal_maps, struct raw_metal_map); i++)
		raw_image_finish(&BUFFER_ITEMS(&model->metal_maps, struct raw_metal_map)[i].image);
	buffer_finish(&model->metal_maps);
	raw_rig_finish(&model->rig);
	buffer_finish(&model->images);
	buffer_finish(&model->meshes);
	buffer_finish(&model->materials);
	buffer_finish(&model->warnings);
}

static size_t triangle_count(const struct raw_mesh *mesh)
{
	return BUFFER_COUNT(&mesh->indices, uint32_t) / 3;
}

static const uint32_t *triangle_indices(const struct raw_mesh *mesh, size_t triangle)
{
	return BUFFER_ITEMS(&mesh->indices, uint32_t) + 3 * triangle;
}

static const struct raw_vertex *triangle_vertex(const struct raw_mesh *mesh, size_t triangle,
						size_t corner)
{
	return BUFFER_ITEMS(&mesh->vertices, struct raw_vertex) +
	       triangle_indices(mesh, triangle)[corner];
}

/* Whether its corners move apart, so that it may have an area although it is bound with none. */
static bool may_unfold(const struct bake *bake, const struct raw_mesh *mesh, size_t triangle)
{
	uint32_t paths[3] = { 0 };
	for (size_t i = 0; mesh->is_animated && i < 3; i++)
		paths[i] =
			raw_rig_motion(&bake->model->rig, triangle_vertex(mesh, triangle, i))->path;
	return paths[0] != paths[1] || paths[1] != paths[2];
}

/* False if the triangle is not finite or never has an area. */
static bool read_triangle(const struct bake *bake, const struct raw_mesh *mesh, size_t triangle,
			  struct vector corners[3])
{
	for (size_t i = 0; i < 3; i++)
		corners[i] = VECTOR(triangle_vertex(mesh, triangle, i)->position);
	return vector_has_direction(triangle_normal(corners)) || may_unfold(bake, mesh, triangle);
}

bool raw_mesh_check(const struct raw_mesh *mesh, const struct raw_model *model, struct error *error)
{
	if (mesh->vertices.failed || mesh->indices.failed)
		return error_no_memory(error);
	if (mesh->material >= BUFFER_COUNT(&model->materials, struct model_material))
		return error_set(error, ERROR_BAD_FILE,
				 "a mesh uses a material that is not there; export it again");
	for (size_t i = 0; i < MAP_COUNT; i++)
		if (raw_model_material(model, mesh->material)->maps[i].image >
		    BUFFER_COUNT(&model->images, struct raw_image))
			return error_set(
				error, ERROR_BAD_FILE,
				"a material uses an image that is not there; export it again");
	for (size_t i = 0; i < BUFFER_COUNT(&mesh->indices, uint32_t); i++)
		if (BUFFER_ITEMS(&mesh->indices, uint32_t)[i] >=
		    BUFFER_COUNT(&mesh->vertices, struct raw_vertex))
			return error_set(error, ERROR_BAD_FILE,
					 "a face uses a vertex that is not there; export it again");
	return true;
}

/* Only what is drawn counts, so a stray vertex cannot shrink the model to a dot. */
static void bound_mesh(struct bake *bake, const struct raw_mesh *mesh)
{
	for (size_t triangle = 0; triangle < triangle_count(mesh); triangle++) {
		struct vector corners[3];
		if (read_triangle(bake, mesh, triangle, corners))
			for (size_t i = 0; i < 3; i++)
				box_include(mesh->is_animated ? &bake->bind_box : &bake->box,
					    corners[i]);
		else if (!vector_is_finite(triangle_normal(corners)))
			bake->not_finite++;
	}
}

static struct frame frame_of(const struct box *box)
{
	double side = box_longest_side(box);
	if (!vector_is_finite(box->low))
		return (struct frame){ .scale = 1 };
	return (struct frame){ box_centre(box), side > 0 ? 2 / side : 1 };
}

static bool is_animated(const struct bake *bake)
{
	return vector_is_finite(bake->bind_box.low);
}

static bool find_frame(struct bake *bake, struct error *error)
{
	const struct raw_model *model = bake->model;
	if (model->meshes.failed || model->materials.failed || model->warnings.failed)
		return error_no_memory(error);
	bake->box = bake->bind_box = BOX_EMPTY;
	for (size_t i = 0; i < BUFFER_COUNT(&model->meshes, struct raw_mesh); i++) {
		const struct raw_mesh *mesh = &BUFFER_ITEMS(&model->meshes, struct raw_mesh)[i];
		if (!raw_mesh_check(mesh, model, error))
			return false;
		bound_mesh(bake, mesh);
	}
	if (is_animated(bake) && !reach_init(&bake->reach, model, &bake->box))
		return error_no_memory(error);
	bake->frame = frame_of(&bake->box);
	bake->bind_frame = frame_of(&bake->bind_box);
	return true;
}

static enum vertex_layout layout_of(const struct raw_mesh *mesh)
{
	if (!mesh->has_color)
		return VERTEX_UV;
	return mesh->has_uv ? VERTEX_UV_COLOR : VERTEX_COLOR;
}

static void skin_surface(struct bake *bake, const struct vertex *vertices)
{
	bake->part.first_posed = skin_count(&bake->skin);
	for (size_t i = 0; i < bake->part.surface.vertex_count; i++) {
		const struct raw_vertex *source =
			BUFFER_ITEMS(&bake->sources, const struct raw_vertex *)[i];
		skin_add(&bake->skin, raw_rig_motion(&bake->model->rig, source),
			 vertices[i].position, VECTOR(source->normal), MODEL_UNIT);
	}
}

/* Completes the part being filled, if it has any triangles, and starts another like it. */
static bool next_part(struct bake *bake)
{
	struct model_part *part = &bake->part;
	if (part->surface.index_count == 0)
		return true;
	struct vertex *vertices =
		BUFFER_ITEMS(&bake->vertices, struct vertex) + part->surface.first_vertex;
	quantize_attributes(part, BUFFER_ITEMS(&bake->sources, const struct raw_vertex *),
			    vertices);
	if (part->is_animated)
		skin_surface(bake, vertices);
	if (!measure_sag(part, vertices,
			 BUFFER_ITEMS(&bake->indices, uint16_t) + part->surface.first_index) ||
	    !buffer_append(&bake->parts, part, sizeof *part))
		return false;
	buffer_truncate(&bake->sources, 0);
	*part = (struct model_part){
		.surface.first_vertex = part->surface.first_vertex + part->surface.vertex_count,
		.surface.first_index = part->surface.first_index + part->surface.index_count,
		.material = part->material,
		.layout = part->layout,
		.is_animated = part->is_animated,
	};
	return true;
}

/* `placed` is the newest baked vertex made from `source`, plus one. */
static bool add_corner(struct bake *bake, const struct raw_vertex *source,
		       const struct vertex *vertex, uint32_t *placed)
{
	struct model_range *range = &bake->part.surface;
	if (*placed <= range->first_vertex) {
		if (!buffer_append(&bake->vertices, vertex, sizeof *vertex) ||
		    !buffer_append(&bake->sources, &source, sizeof(const struct raw_vertex *)))
			return false;
		*placed = range->first_vertex + ++range->vertex_count;
	}
	uint16_t index = (uint16_t)(*placed - 1 - range->first_vertex);
	range->index_count++;
	return buffer_append(&bake->indices, &index, sizeof index);
}

/* False if two corners fall on one point, which leaves nothing to draw. */
static bool quantize_triangle(const struct frame *frame, const struct vector corners[3],
			      struct vertex quantized[3])
{
	for (size_t i = 0; i < 3; i++)
		quantize_unit(frame_apply(frame, corners[i]), quantized[i].position);
	for (size_t i = 0; i < 3; i++)
		if (memcmp(quantized[i].position, quantized[(i + 1) % 3].position,
			   sizeof quantized[i].position) == 0)
			return false;
	return true;
}

/* Of the triangle whose indices were added last. */
static bool add_face(struct bake *bake, const struct raw_mesh *mesh, size_t triangle,
		     const struct vector corners[3])
{
	struct inked_face face = { .part = (uint32_t)BUFFER_COUNT(&bake->parts,
								  struct model_part) };
	const struct raw_vertex *sources[3];
	for (size_t i = 0; i < 3; i++) {
		sources[i] = triangle_vertex(mesh, triangle, i);
		if (mesh->is_animated)
			face.paths[i] = raw_rig_motion(&bake->model->rig, sources[i])->path;
	}
	memcpy(face.vertices, bake->indices.data + bake->indices.size - sizeof face.vertices,
	       sizeof face.vertices);
	vector_store(vector_unit_or(triangle_normal(corners), (struct vector){ 0, 0, 1 }),
		     face.normal);
	face.is_solid = mask_is_solid(bake->model, mesh, sources);
	return buffer_append(&bake->faces, &face, sizeof face);
}

static bool add_triangle(struct bake *bake, const struct raw_mesh *mesh, size_t triangle,
			 uint32_t *placed)
{
	struct vector corners[3];
	struct vertex quantized[3] = { 0 };
	const struct frame *frame = mesh->is_animated ? &bake->bind_frame : &bake->frame;
	if (!read_triangle(bake, mesh, triangle, corners) ||
	    !(quantize_triangle(frame, corners, quantized) || may_unfold(bake, mesh, triangle)))
		return true;
	const uint32_t *indices = triangle_indices(mesh, triangle);
	uint32_t needed = bake->part.surface.vertex_count;
	for (size_t i = 0; i < 3; i++)
		needed += placed[indices[i]] <= bake->part.surface.first_vertex;
	if (needed > MODEL_PART_MAX_VERTICES && !next_part(bake))
		return false;
	for (size_t i = 0; i < 3; i++)
		if (!add_corner(bake, triangle_vertex(mesh, triangle, i), &quantized[i],
				&placed[indices[i]]))
			return false;
	return add_face(bake, mesh, triangle, corners);
}

static bool add_mesh(struct bake *bake, const struct raw_mesh *mesh)
{
	bool same_draw = bake->part.material == mesh->material &&
			 bake->part.layout == layout_of(mesh) &&
			 bake->part.is_animated == mesh->is_animated;
	if (!same_draw && !next_part(bake))
		return false;
	bake->part.material = mesh->material;
	bake->part.layout = (uint16_t)layout_of(mesh);
	bake->part.is_animated = mesh->is_animated;
	uint32_t *placed =
		calloc(BUFFER_COUNT(&mesh->vertices, struct raw_vertex) + 1, sizeof *placed);
	bool added = placed != NULL;
	for (size_t triangle = 0; added && triangle < triangle_count(mesh); triangle++)
		added = add_triangle(bake, mesh, triangle, placed);
	free(placed);
	return added;
}

struct draw_order {
	uint64_t draw;
	size_t mesh;
};

static int compare_draws(const void *left, const void *right)
{
	const struct draw_order *a = left, *b = right;
	if (a->draw != b->draw)
		return a->draw < b->draw ? -1 : 1;
	return (a->mesh > b->mesh) - (a->mesh < b->mesh);
}

/* Meshes that can share a draw are added one after another. */
static bool add_meshes(struct bake *bake)
{
	const struct raw_mesh *meshes = BUFFER_ITEMS(&bake->model->meshes, struct raw_mesh);
	size_t count = BUFFER_COUNT(&bake->model->meshes, struct raw_mesh);
	struct draw_order *order = calloc(count + 1, sizeof *order);
	if (!order)
		return false;
	for (size_t i = 0; i < count; i++)
		order[i] = (struct draw_order){ (uint64_t)meshes[i].material << 32 |
							(uint64_t)meshes[i].is_animated << 16 |
							layout_of(&meshes[i]),
						i };
	qsort(order, count, sizeof *order, compare_draws);
	bool added = true;
	for (size_t i = 0; added && i < count; i++)
		added = add_mesh(bake, &meshes[order[i].mesh]);
	free(order);
	return added && next_part(bake);
}

static struct model_info measure_still(const struct bake *bake)
{
	const struct vertex *vertices = BUFFER_ITEMS(&bake->vertices, struct vertex);
	const uint16_t *indices = BUFFER_ITEMS(&bake->indices, uint16_t);
	struct model_info info = { 0 };
	measure_box(&info, vertices, BUFFER_COUNT(&bake->vertices, struct vertex));
	for (size_t i = 0; i < BUFFER_COUNT(&bake->parts, struct model_part); i++) {
		struct model_range range = BUFFER_ITEMS(&bake->parts, struct model_part)[i].surface;
		measure_sweep(&info, vertices + range.first_vertex, indices + range.first_index,
			      range.index_count);
	}
	return info;
}

static struct model_info measure(struct bake *bake)
{
	struct raw_model *model = bake->model;
	struct animation_clip *clips = BUFFER_ITEMS(&model->rig.clips, struct animation_clip);
	struct model_info info =
		is_animated(bake) ? reach_measure(&bake->reach, &bake->frame, &bake->box, clips)
				  : measure_still(bake);
	for (size_t i = 0;
	     !is_animated(bake) && i < BUFFER_COUNT(&model->rig.clips, struct animation_clip); i++)
		clips[i].bounds = info;
	info.source_triangles = MAX(model->source_triangles,
				    (uint32_t)(BUFFER_COUNT(&bake->indices, uint16_t) / 3));
	return info;
}

static bool find_edges(struct bake *bake)
{
	struct edge_source source = {
		BUFFER_ITEMS(&bake->faces, struct inked_face),
		BUFFER_ITEMS(&bake->vertices, struct vertex),
		BUFFER_ITEMS(&bake->model->materials, struct model_material),
		BUFFER_ITEMS(&bake->parts, struct model_part),
		BUFFER_COUNT(&bake->faces, struct inked_face),
		BUFFER_COUNT(&bake->vertices, struct vertex),
	};
	bool found = edges_bake(&source, &bake->edges);
	buffer_finish(&bake->faces);
	return found;
}

static void write_materials(const struct bake *bake, struct buffer *asset)
{
	const struct raw_model *model = bake->model;
	struct buffer materials = { 0 }, infos = { 0 }, texels = { 0 };
	for (size_t i = 0; i < BUFFER_COUNT(&model->materials, struct model_material); i++) {
		struct model_material material = *raw_model_material(model, i);
		double width = rint(material.mtoon.outline_width * bake->frame.scale);
		if (!(material.flags & MATERIAL_OUTLINE_ON_SCREEN))
			material.mtoon.outline_width = (uint32_t)MIN(width, INT32_MAX);
		buffer_append(&materials, &material, sizeof material);
	}
	for (size_t i = 0; i < BUFFER_COUNT(&model->images, struct raw_image); i++)
		asset->failed |= !raw_image_bake(&BUFFER_ITEMS(&model->images, struct raw_image)[i],
						 1, &infos, &texels);
	bake_add_section(asset, SECTION_MATERIALS, &materials);
	bake_add_section(asset, SECTION_IMAGES, &infos);
	bake_add_section(asset, SECTION_TEXELS, &texels);
	buffer_finish(&materials);
	buffer_finish(&infos);
	buffer_finish(&texels);
}

static bool write_asset(struct bake *bake, struct buffer *asset, struct error *error)
{
	if (bake->parts.size == 0)
		return error_set(error, ERROR_BAD_FILE, RAW_MODEL_EMPTY_ERROR);
	struct model_info info = measure(bake);
	struct buffer warnings = { 0 };
	buffer_append(&warnings, bake->model->warnings.data, bake->model->warnings.size);
	if (bake->not_finite > 0)
		buffer_printf(&warnings, RAW_MODEL_NOT_FINITE_WARNING, bake->not_finite);

	asset_begin(asset, ASSET_MODEL);
	asset_add(asset, SECTION_MODEL_INFO, &info, sizeof info);
	bake_add_section(asset, SECTION_PARTS, &bake->parts);
	write_materials(bake, asset);
	bake_add_section(asset, SECTION_VERTICES, &bake->vertices);
	bake_add_section(asset, SECTION_INDICES, &bake->indices);
	edge_sections_add(&bake->edges, asset);
	skin_write(&bake->skin, &bake->model->rig, &bake->bind_frame, &bake->frame, asset);
	bake_add_section(asset, SECTION_WARNINGS, &warnings);
	buffer_finish(&warnings);
	if (!asset->failed)
		return skin_count(&bake->skin) == 0 || skin_measure_sag(asset, error);
	buffer_finish(asset);
	return error_no_memory(error);
}

bool raw_model_bake(struct raw_model *model, struct buffer *asset, struct error *error)
{
	struct bake bake = { .model = model };
	bool baked = find_frame(&bake, error) &&
		     (add_meshes(&bake) && find_edges(&bake) ? write_asset(&bake, asset, error)
							     : error_no_memory(error));
	reach_finish(&bake.reach);
	skin_finish(&bake.skin);
	edge_sections_finish(&bake.edges);
	buffer_finish(&bake.faces);
	buffer_finish(&bake.sources);
	buffer_finish(&bake.parts);
	buffer_finish(&bake.vertices);
	buffer_finish(&bake.indices);
	return baked && occlusion_bake(asset, error) && caster_bake(asset, error);
}

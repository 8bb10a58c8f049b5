// A model's surface. Attributes arrive as plain integers; their scale is folded into the uniforms.
attribute vec3 position;
attribute vec3 normal;
uniform mat4 clip_from_model;

#if defined(PER_PIXEL) || defined(ACCENTS) || defined(REFLECT)
#define NEEDS_NORMAL
// A scale and a bias to unit length. They are negated for back faces.
uniform vec2 normal_unpack;
#endif

#ifdef PER_PIXEL
// Turns the light onto +z, so that n.l is one component of the normal. For the earth it is the
// half vector that is turned onto +z, with the light in the xz plane.
uniform mat3 frame_from_model;
#ifdef OCCLUSION
// The fourth is what is added to half of n.l to give the ramp coordinate.
varying mediump vec4 fold_and_normal;
#define frame_normal fold_and_normal.yzw
#else
varying mediump vec3 frame_normal;
#endif
#else
uniform vec4 ramp_from_normal;
varying mediump vec2 ramp_at;
#endif

#ifdef OCCLUSION
attribute float occlusion;
uniform float fold_depth;
#endif

#ifdef SHADOW_MAP
uniform mat4 map_from_model;
// How far the surface is lifted along its normal, and how far each sample lies from the middle.
uniform vec2 map_steps;
// Four varyings, so that each reaches its fetch untouched.
varying TEXCOORD vec2 map_at0, map_at1, map_at2, map_at3;
varying TEXCOORD float map_depth;
#endif

#ifdef HATCH
uniform vec2 hatch_scale;
// Projective, so that the pattern lies flat on the screen.
varying TEXCOORD vec3 hatch_at;
#endif

#if defined(ACCENTS) || defined(REFLECT)
// Homogeneous, so that an orthographic camera is one at infinity.
uniform vec4 eye;
#endif

#ifdef ACCENTS
uniform vec3 rim_bias;
uniform vec2 rim_step;
// Two axes across the half vector. Unlike n.h, they interpolate well near the highlight's centre.
uniform vec3 highlight_axes[2];
varying mediump vec3 accents_at;
#endif

#ifdef REFLECT
uniform mat3 sky_from_model;
varying TEXCOORD vec3 sky_at;
#endif

#ifdef VERTEX_COLOR
attribute vec4 color;
uniform vec4 color_scale;
varying mediump vec4 surface_color;
#endif

#if defined(TEXTURE) || defined(UV) || defined(INTENSITY) || defined(BLEND) || defined(EARTH)
#define NEEDS_UV
attribute vec2 uv;
uniform vec3 uv_from_vertex[2];
varying TEXCOORD vec2 image_at;
#endif

void main()
{
	gl_Position = clip_from_model * vec4(position, 1.0);
#ifdef NEEDS_NORMAL
	vec3 n = normal * normal_unpack.x + normal_unpack.y;
#endif
#ifdef PER_PIXEL
	frame_normal = frame_from_model * n;
#else
	ramp_at = vec2(dot(normal, ramp_from_normal.xyz) + ramp_from_normal.w, 0.5);
#endif
#if defined(OCCLUSION) && defined(PER_PIXEL)
	fold_and_normal.x = 0.5 * frame_normal.z - occlusion * fold_depth;
#elif defined(OCCLUSION)
	ramp_at.x -= occlusion * fold_depth;
#endif
#ifdef SHADOW_MAP
	vec3 in_map = (map_from_model * vec4(position + n * map_steps.x, 1.0)).xyz;
	// A turned square, so that no two samples share a row or a column.
	vec2 along = vec2(0.95, 0.32) * map_steps.y, across = vec2(-along.y, along.x);
	map_at0 = in_map.xy + along;
	map_at1 = in_map.xy + across;
	map_at2 = in_map.xy - along;
	map_at3 = in_map.xy - across;
	map_depth = in_map.z;
#endif
#ifdef HATCH
	vec2 on_screen = gl_Position.xy * hatch_scale;
	hatch_at = vec3(on_screen.x + on_screen.y, on_screen.y - on_screen.x, gl_Position.w);
#endif
#if defined(ACCENTS) || defined(REFLECT)
	vec3 to_eye = normalize(eye.xyz - position * eye.w);
#endif
#ifdef ACCENTS
	accents_at = vec3(dot(n, highlight_axes[0]), dot(n, highlight_axes[1]),
			  dot(n, to_eye + rim_bias) * rim_step.x + rim_step.y);
#endif
#ifdef REFLECT
	sky_at = sky_from_model * reflect(-to_eye, n);
#endif
#ifdef VERTEX_COLOR
	surface_color = color * color_scale;
#endif
#ifdef NEEDS_UV
	image_at = vec2(dot(uv_from_vertex[0], vec3(uv, 1.0)), dot(uv_from_vertex[1], vec3(uv, 1.0)));
#endif
}

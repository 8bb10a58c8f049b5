// Colour x ramp(u). The material's colour, the mapping and any cross-fade are baked into the ramp,
// so the plainest variant is one fetch at a coordinate that this stage never touches.
precision mediump float;

uniform sampler2D ramp;
uniform sampler2D image;
uniform sampler2D second;
uniform sampler2D glow;
uniform sampler2D accents;
uniform sampler2D depths;
uniform sampler2D hatch;
uniform samplerCube sky;

uniform vec4 first_color, second_color;
uniform vec3 glow_color, blend_weights;
uniform float cutoff, reflection;
// The light's x and z in the frame of the half vector.
uniform vec2 frame_light;
uniform float highlight_step;
// On v3d, a literal costs two instructions more.
uniform float one_half;

#if defined(PER_PIXEL) && defined(OCCLUSION)
// Half of n.l less the fold's depth, and then the normal. In this order v3d schedules it best.
varying vec4 fold_and_normal;
#define frame_normal fold_and_normal.yzw
#elif defined(PER_PIXEL)
varying vec3 frame_normal;
#else
varying vec2 ramp_at;
#endif
#ifdef ACCENTS
varying vec3 accents_at;
#endif
#ifdef REFLECT
varying TEXCOORD vec3 sky_at;
#endif
#ifdef VERTEX_COLOR
varying vec4 surface_color;
#endif
#if defined(TEXTURE) || defined(UV) || defined(INTENSITY) || defined(BLEND) || defined(EARTH)
varying TEXCOORD vec2 image_at;
#endif

#ifdef SHADOW_MAP
varying TEXCOORD vec2 map_at0, map_at1, map_at2, map_at3;
varying TEXCOORD float map_depth;

// The share of the four samples that the light reaches.
float find_light()
{
	vec4 nearest = vec4(texture2D(depths, map_at0).r, texture2D(depths, map_at1).r,
			    texture2D(depths, map_at2).r, texture2D(depths, map_at3).r);
	// A slope in place of a step, which is wider than fp16's rounding of either depth.
	return dot(clamp((nearest - map_depth) * 200.0 + 1.3, 0.0, 1.0), vec4(0.25));
}
#endif

#ifdef HATCH
uniform vec4 hatch_color;
// The slope of the ink's edge, and how grey the surface is.
uniform vec2 hatch_edge;
varying TEXCOORD vec3 hatch_at;
#endif

#ifdef BLEND
vec4 blend_images()
{
#ifdef WOBBLE
	vec2 at = image_at;
	at.y += 0.25 * sin(6.2831853 * fract(at.x));
#else
#define at image_at
#endif
	vec3 a = texture2D(image, at).rgb, b = texture2D(second, at).rgb;
	// The weights make this a product, a difference or a mix.
	return vec4(max(a * (blend_weights.x + blend_weights.y * b) + blend_weights.z * b, 0.0), 1.0);
}
#endif

#ifdef EARTH
// `off_half` is the squared sine of the angle between n and h.
vec4 shade_earth(vec3 light, float off_half)
{
	vec4 day_water = texture2D(image, image_at), night_clouds = texture2D(second, image_at);
	float clear = 1.0 - night_clouds.a;
	// (n.h)^100 by a series in the sine: at fp16, n.h itself has only twenty values that matter.
	float glint = exp2(-off_half * (72.13 + 36.07 * off_half));
	vec3 day = max(light, 0.1) * (night_clouds.a + clear * day_water.rgb) + day_water.a * glint;
	return vec4(mix(clear * night_clouds.rgb, day, clamp(light * 10.0, 0.0, 1.0)), 1.0) * first_color;
}
#endif

void main()
{
#ifdef PER_PIXEL
	float shrink = inversesqrt(dot(frame_normal, frame_normal));
#ifdef EARTH
	vec3 n = frame_normal * shrink;
	float facing = dot(n.xz, frame_light), off_half = dot(n.xy, n.xy);
#else
	float facing = frame_normal.z * shrink;
#endif
#ifdef OCCLUSION
	vec2 ramp_at = vec2(fold_and_normal.x * shrink + one_half, one_half);
#else
	vec2 ramp_at = vec2(facing * one_half + one_half, one_half);
#endif
#endif

#if defined(EARTH_RAMP) && defined(EARTH)
	vec4 pixel = shade_earth(texture2D(ramp, ramp_at).rgb, off_half);
#elif defined(EARTH)
	vec4 pixel = shade_earth(vec3(facing), off_half);
#else
	vec4 pixel = texture2D(ramp, ramp_at);
#endif

#ifdef SHADOW_MAP
	// A shadow has the colour of a surface that has just turned from the light. Mixing colours, not
	// coordinates, keeps its edge smooth through a ramp's hard steps.
	float light = find_light();
	pixel = mix(texture2D(ramp, vec2(min(ramp_at.x, 0.47), one_half)), pixel, light);
#endif
#ifdef HATCH
	// This ramp's alpha is the share of the surface to be inked.
	float ink = clamp((pixel.a - texture2DProj(hatch, hatch_at).r) * hatch_edge.x + 0.5, 0.0, 1.0);
	ink *= min(pixel.a * 8.0, 1.0);
	pixel.a = second_color.a;
#endif
#ifdef SHADE_MAP
	// This ramp's alpha is the share of the shaded side's own texture.
	vec3 shade = texture2D(second, image_at).rgb * second_color.rgb * pixel.a;
	pixel.a = second_color.a;
#endif
#if defined(TEXTURE)
	pixel *= texture2D(image, image_at);
#elif defined(UV)
	pixel *= vec4(image_at, 0.0, 1.0);
#elif defined(INTENSITY)
	pixel *= mix(first_color, second_color, texture2D(image, image_at).r);
#elif defined(BLEND)
	pixel *= blend_images();
#endif
#ifdef VERTEX_COLOR
	pixel *= surface_color;
#endif
#ifdef SHADE_MAP
	pixel.rgb += shade;
#endif
#ifdef HATCH
	pixel.rgb *= mix(vec3(1.0), hatch_color.rgb, ink);
#endif
#ifdef EMISSION
	pixel.rgb += texture2D(glow, image_at).rgb * glow_color;
#endif
#ifdef HATCH
	pixel.rgb = mix(pixel.rgb, vec3(dot(pixel.rgb, vec3(0.299, 0.587, 0.114))), hatch_edge.y);
#endif
#ifdef REFLECT
	pixel.rgb = mix(pixel.rgb, textureCube(sky, sky_at).rgb, reflection);
#endif

#ifdef ACCENTS
	// Four texels, filtered and clamped, do both steps, both colours and their sum in one fetch.
	// Each step is a slope about a pixel wide, as there are no derivatives to antialias it with.
	float highlight = highlight_step - dot(accents_at.xy, accents_at.xy);
#ifdef SHADOW_MAP
	highlight = min(highlight, 0.25 + 0.5 * light);
#endif
	pixel += texture2D(accents, vec2(highlight, accents_at.z));
#endif
#ifdef MASK
	if (pixel.a < cutoff)
		discard;
#endif
	gl_FragColor = pixel;
}

// Colour x ramp(u). The material's colour, the mapping and any cross-fade are baked into the ramp,
// so the plainest variant is one fetch at a coordinate that this stage never touches.
precision mediump float;

uniform sampler2D ramp;
uniform sampler2D image;
uniform sampler2D second;
uniform sampler2D glow;
uniform sampler2D accents;
uniform samplerCube sky;

uniform vec4 first_color, second_color;
uniform vec3 glow_color, blend_weights;
uniform float cutoff, reflection;
// The light's x and z in the frame of the half vector.
uniform vec2 frame_light;
uniform float highlight_step;
// On v3d, a literal costs two instructions more.
uniform float one_half;

#ifdef PER_PIXEL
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
	vec2 ramp_at = vec2(facing * one_half + one_half, one_half);
#endif

#if defined(EARTH_RAMP) && defined(EARTH)
	vec4 pixel = shade_earth(texture2D(ramp, ramp_at).rgb, off_half);
#elif defined(EARTH)
	vec4 pixel = shade_earth(vec3(facing), off_half);
#else
	vec4 pixel = texture2D(ramp, ramp_at);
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
#ifdef EMISSION
	pixel.rgb += texture2D(glow, image_at).rgb * glow_color;
#endif
#ifdef REFLECT
	pixel.rgb = mix(pixel.rgb, textureCube(sky, sky_at).rgb, reflection);
#endif

#ifdef ACCENTS
	// Four texels, filtered and clamped, do both steps, both colours and their sum in one fetch.
	// Each step is a slope about a pixel wide, as there are no derivatives to antialias it with.
	pixel += texture2D(accents, vec2(highlight_step - dot(accents_at.xy, accents_at.xy), accents_at.z));
#endif
#ifdef MASK
	if (pixel.a < cutoff)
		discard;
#endif
	gl_FragColor = pixel;
}

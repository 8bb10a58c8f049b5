// A caster, for the shadow map.
attribute vec3 position;
uniform mat4 clip_from_model;

#ifdef TEXTURE
attribute vec2 uv;
uniform vec3 uv_from_vertex[2];
varying TEXCOORD vec2 image_at;
#endif

void main()
{
	gl_Position = clip_from_model * vec4(position, 1.0);
#ifdef TEXTURE
	image_at = vec2(dot(uv_from_vertex[0], vec3(uv, 1.0)), dot(uv_from_vertex[1], vec3(uv, 1.0)));
#endif
}

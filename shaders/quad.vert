// Anything flat: the square from -1 to 1, placed by a matrix.
attribute vec2 position;
uniform mat4 clip_from_model;
uniform vec3 uv_from_vertex[2];
varying TEXCOORD vec2 image_at;

void main()
{
	vec3 corner = vec3(position, 1.0);
	gl_Position = clip_from_model * vec4(position, 0.0, 1.0);
	image_at = vec2(dot(uv_from_vertex[0], corner), dot(uv_from_vertex[1], corner));
}

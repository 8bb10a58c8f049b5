// x and y in pixels from the middle of the target, and coverage.
attribute vec3 position;
uniform mat4 clip_from_model;
// A scale and a bias from clip space, to widths of the margin from the middle of the model's area.
uniform vec4 shadow_fade;
varying mediump vec3 place_and_coverage;

// Behind all that is drawn, and 16 steps of a 16-bit depth buffer before the far plane.
const float DEPTH = 0.9995;

void main()
{
	vec2 at = vec2(clip_from_model[0].x, clip_from_model[1].y) * position.xy;
	gl_Position = vec4(at, DEPTH, 1.0);
	place_and_coverage = vec3(at * shadow_fade.xy + shadow_fade.zw, position.z);
}

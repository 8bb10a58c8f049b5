precision mediump float;

uniform sampler2D image;
uniform sampler2D ramp;
// Turns the sprite with the screen, and upright: point coordinates run top-down.
uniform mat2 image_from_point;
varying vec2 ramp_at;

void main()
{
	vec2 from_centre = gl_PointCoord - 0.5;
	vec4 pixel = texture2D(image, image_from_point * from_centre + 0.5) * texture2D(ramp, ramp_at);
	// The round cut-out is blended, as `discard` would cost early depth and leave a jagged edge.
	pixel.a *= clamp(8.0 - 32.0 * dot(from_centre, from_centre), 0.0, 1.0);
	gl_FragColor = pixel;
}

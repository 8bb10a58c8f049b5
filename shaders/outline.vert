// A strip along the model's edges, which scene/lines/strip.c has laid out on the screen.
attribute vec3 position;
// The distances to the strip's long sides, in 32nds of a pixel.
attribute vec2 uv;
attribute vec4 color;
// Each is small where it matters, so fp16 is enough at any width.
varying mediump vec2 to_sides;
varying mediump vec4 ink;

void main()
{
	gl_Position = vec4(position, 1.0);
	to_sides = uv * (1.0 / 32.0);
	ink = color;
}

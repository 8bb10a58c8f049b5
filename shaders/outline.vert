// A strip along the model's edges, which scene/lines/strip.c has laid out on the screen.
attribute vec2 position;
// The depth in 32767ths, and the signed distance to the strip's other side in 32nds of a pixel.
attribute vec2 uv;
attribute vec4 color;
// Each is small where it matters, so fp16 is enough at any width.
varying mediump vec2 to_sides;
varying mediump vec4 ink;

void main()
{
	gl_Position = vec4(position, uv.x * (1.0 / 32767.0), 1.0);
	to_sides = max(vec2(-uv.y, uv.y), 0.0) * (1.0 / 32.0);
	ink = color;
}

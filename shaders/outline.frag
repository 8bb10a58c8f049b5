precision mediump float;

varying vec2 to_sides;
varying vec4 ink;

void main()
{
	gl_FragColor = vec4(ink.rgb, ink.a * clamp(min(to_sides.x, to_sides.y), 0.0, 1.0));
}

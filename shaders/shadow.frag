precision mediump float;
uniform vec4 first_color;

void main()
{
	gl_FragColor = first_color;
}

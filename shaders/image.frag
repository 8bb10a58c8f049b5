precision mediump float;

uniform sampler2D image;
uniform sampler2D ramp;
// Premultiplied.
uniform vec4 first_color;
varying TEXCOORD vec2 image_at;

void main()
{
	vec4 texel = texture2D(image, image_at);
#if defined(GRADIENT_MAP)
	gl_FragColor = texture2D(ramp, vec2(dot(texel.rgb, vec3(0.299, 0.587, 0.114)), 0.5));
#elif defined(COVERAGE)
	gl_FragColor = first_color * texel.r;
#else
	gl_FragColor = texel;
#endif
}

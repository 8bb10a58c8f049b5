// Only depth is kept. With a texture, light passes through its holes.
precision mediump float;

#ifdef TEXTURE
uniform sampler2D image;
uniform float cutoff;
varying TEXCOORD vec2 image_at;
#endif

void main()
{
#ifdef TEXTURE
	if (texture2D(image, image_at).a < cutoff)
		discard;
#endif
	gl_FragColor = vec4(0.0);
}

precision mediump float;

// Premultiplied.
uniform vec4 first_color;
// How many widths of the margin the area's edge is from its middle.
uniform float shadow_edge;
varying mediump vec3 place_and_coverage;

void main()
{
	// Coverage is clamped too, as multisampling may shade a pixel from outside its triangle.
	vec3 shares = clamp(vec3(shadow_edge - abs(place_and_coverage.xy), place_and_coverage.z), 0.0, 1.0);
	gl_FragColor = first_color * (shares.x * shares.y * shares.z);
}

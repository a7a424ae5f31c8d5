// An image as it is, for a later draw to change in places.
uniform sampler2D image;
out vec4 result;

void main() { result = texelFetch(image, ivec2(gl_FragCoord.xy), 0); }

// The vertex buffers behind styles/ink/curvature.glsl.
layout(location = 4) in vec3 curvatures_and_size;
layout(location = 5) in vec3 first_direction;
layout(location = 6) in vec3 smooth_normal;
layout(location = 7) in vec4 derivative;

// A vertex's curvature, in local units.
layout(location = 4) in vec2 curvatures;  // along the first direction, and across it
layout(location = 5) in vec3 first_direction;
layout(location = 6) in vec3 smooth_normal;
layout(location = 7) in vec4 derivative;

// `w` is the view vector projected onto the tangent plane, as (cos, sin) from the first direction.
float radial_curvature(vec2 w) { return dot(curvatures, w * w); }

// The slope of that along w. The second term is the turning of w itself.
float radial_derivative(vec2 w, float cotangent) {
    float own = dot(derivative, vec4(w.x * w.x * w.x, 3.0 * w.x * w.x * w.y, 3.0 * w.x * w.y * w.y, w.y * w.y * w.y));
    float torsion = (curvatures.y - curvatures.x) * w.x * w.y;
    return own - 2.0 * cotangent * torsion * torsion;
}

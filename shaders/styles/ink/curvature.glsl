// A vertex's curvature, in units of `size`, which is in local units.
struct Curvature {
    vec2 principal;  // along the first direction, and across it
    vec3 direction, normal;
    vec4 derivative;
    float size;
};

// `w` is the view vector projected onto the tangent plane, as (cos, sin) from the first direction.
float radial_curvature(Curvature c, vec2 w) { return dot(c.principal, w * w); }

// The slope of that along w. The second term is the turning of w itself.
float radial_derivative(Curvature c, vec2 w, float cotangent) {
    vec4 cubic = vec4(w.x * w.x * w.x, 3.0 * w.x * w.x * w.y,
                      3.0 * w.x * w.y * w.y, w.y * w.y * w.y);
    float own = dot(c.derivative, cubic);
    float torsion = (c.principal.y - c.principal.x) * w.x * w.y;
    return own - 2.0 * cotangent * torsion * torsion;
}

// The plainly shaded image is albedo * (PLAIN_AMBIENT + PLAIN_DIFFUSE * diffuse).
const float PLAIN_AMBIENT = 0.2, PLAIN_DIFFUSE = 0.8;

// The response of a difference of Gaussians, as a byte. It is positive on the dark side of an edge.
const float RESPONSE_RANGE = 0.25;  // from the lowest that a byte holds to the highest

float pack_response(float response) { return 0.5 + response / RESPONSE_RANGE; }
float unpack_response(float code) { return RESPONSE_RANGE * (code - 0.5); }

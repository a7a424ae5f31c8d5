// The values of METHOD: the ways to make an outline from geometry.
#define BACK_FACE_LINES 0
#define Z_BIAS 1
#define FATTENED_TRIANGLES 2
#define SHELL 3
#define FINS 4

// How a stroke's segments end: the values of CAP and of JOIN.
#define ROUND_CAP 0
#define BUTT_CAP 1
#define SQUARE_CAP 2

#define ROUND_JOIN 0
#define MITRE_JOIN 1
#define BEVEL_JOIN 2

const float MITRE_LIMIT = 4.0;  // as in SVG

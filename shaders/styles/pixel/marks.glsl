// The kinds of marked cell.
const float SILHOUETTE = 1.0, OVERLAP = 2.0, RIDGE = 3.0, HOLLOW = 4.0;

bool is_line(float mark) { return mark == SILHOUETTE || mark == OVERLAP; }

// The alpha of a finished cell is 1 on a line, this on any other that is covered, and otherwise 0.
const float COVERED_ALPHA = 0.5;

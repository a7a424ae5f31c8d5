// An edge's span is its length within a cell, in cells.
const float CROSSING_SPAN = 0.55;  // A longer edge crosses the cell, and a shorter one clips it.
const float LONGEST_SPAN = 2.0;    // that a byte holds

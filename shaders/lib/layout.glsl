// The numbers that GLSL, C and Python must agree on. C includes this file, and Python reads it
// through `shared_number` in _gpu/glsl.py, so it holds nothing but macros.
#ifndef NPR_LAYOUT
#define NPR_LAYOUT

// A normal is packed as its x and y over this: a stereographic projection from straight behind.
// `greater` is the language's own maximum.
#define NPR_PACKING_DIVISOR(greater, z, length) greater((length) + (z), 1e-3F * (length))

// A pixel is smooth, and holds no edge, if across it depth bends by less than this many pixel
// widths at 512 x 512, and the packed normal's second difference has less than this squared length.
#define NPR_LEAST_STEP 1.5F
#define NPR_LEAST_KINK 0.008F

// A face may be part of a wire if it is some pixels long, under one wide, and slender.
#define NPR_SHORTEST_WIRE 3.0F
#define NPR_SLENDER 8.0F

// In pixel widths, a strip spans less depth than the first, and a wire stands out by more. A strip
// is wider than the second, and sunk by less than the third. The last is a cosine: a face that is
// turned from it by less is like it. See csrc/raster/wires.c.
#define NPR_STRIP_DEPTH 4.0F
#define NPR_THINNEST_STRIP 0.08F
#define NPR_SUNKEN_STRIP 0.5F
#define NPR_LIKE_STRIP 0.85F

// The longest way that a field of lines holds, in its texels. See effects/inking/field.glsl.
#define NPR_FIELD_REACH 1.25F

// The largest terminator offset that its byte can hold, in local units.
#define NPR_LONGEST_OFFSET 0.25F

// What a far line keeps of its width at least, and the nearness at which small details are gone
// and whole. See lib/focus.glsl.
#define NPR_THINNEST_RECEDING 0.35F
#define NPR_DETAIL_GONE 0.25F
#define NPR_DETAIL_WHOLE 0.7F

// A fast picture's colours are filtered for samples this many pixels apart. At the usual half a
// pixel, its one sample would turn thin lines to dots, and at a whole pixel they blur.
#define NPR_FAST_COLOR_SPACING 0.75F

// A normal map is filtered for samples this many pixels apart, and its Z is at least this.
#define NPR_NORMAL_MAP_SPACING 1.0F
#define NPR_LEAST_MAPPED_Z 0.05F

// In a dark material, black is raised by this much, and nothing that is as bright as the second.
#define NPR_DARK_LIFT 0.29F
#define NPR_UNLIFTED 0.55F

// The tags of a comic's pixels, as csrc/image/small_regions.c reads them. The usual one is 0.
#define NPR_UNDER_LINE 1
#define NPR_IN_SPOT 2
#define NPR_ON_SKIN 3
#define NPR_ON_DARK 4
#define NPR_IN_SHADOW 5
#define NPR_FIXED_TONE 6

// A pixel's barycentric weights are stored with this many bits each.
#define NPR_WEIGHT_BITS 12

// Tables that are longer than a texture may be wide are wrapped into rows of this many entries.
#define NPR_OBJECTS_IN_A_ROW 1024
#define NPR_VERTICES_IN_A_ROW 1024
#define NPR_CURVES_IN_A_ROW 512

// The noise tile's side, and how far one slice of it is shifted from the last, in texels.
#define NPR_NOISE_SIDE 256
#define NPR_NOISE_SHIFT_X 37
#define NPR_NOISE_SHIFT_Y 17

// The paper tile's side, in pixels at 512 x 512.
#define NPR_PAPER_SIDE 512

// The low bits of the hatch angle's byte are a code for the surface's colour, or 0 for none.
#define NPR_PAINTS 32

#endif

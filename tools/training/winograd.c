// The 3x3 convolutions of a training without a GPU, by Winograd's F(4x4, 3x3) as in Core's Convolution3x3. winograd.py calls it.
// Features are pictures x height x width x channels, with sides that are multiples of 4, and channels that are multiples of 16.
#include <stdlib.h>

enum { LANES = 16, POINTS = 36, ROWS = 8, PATCHES = 32 };
typedef float lanes __attribute__((vector_size(4 * LANES), aligned(4)));
typedef int choices __attribute__((vector_size(4 * LANES)));
typedef struct { long pictures, height, width, inputs, outputs; } shape;
typedef struct { long picture, top, left; } place;

#define AT(pointer) (*(lanes *)(pointer))
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")

static long patches_of(const shape *s) { return s->pictures * s->height * s->width / 16; }

static place place_of(const shape *s, long patch) {
    long across = s->width / 4, down = s->height / 4;
    return (place){patch / (across * down), patch / across % down * 4, patch % across * 4};
}

static long cell_of(const shape *s, place p, long y, long x) { return (p.picture * s->height + p.top + y) * s->width + p.left + x; }

// The floats from one point's patches to the next one's. The spare line keeps them out of each other's cache sets.
static long plane_of(long channels) { return PATCHES * channels + LANES; }

static float *new_planes(long channels) { return aligned_alloc(4 * LANES, 4 * POINTS * plane_of(channels)); }

// B' d.
INLINE void spread_inputs(const lanes *d, long step, lanes *v, long next) {
    lanes d1 = d[step], d2 = d[2 * step], d3 = d[3 * step], d4 = d[4 * step], even = d4 - d2, odd = d3 - d1;
    v[0] = 4 * (d[0] - d2) + even, v[next] = d4 - 4 * d2 + (d3 - 4 * d1), v[2 * next] = d4 - 4 * d2 - (d3 - 4 * d1);
    v[3 * next] = even + 2 * odd, v[4 * next] = even - 2 * odd, v[5 * next] = d[5 * step] - d3 - 4 * odd;
}

// A' m.
INLINE void gather_outputs(const lanes *m, long step, lanes *y, long next) {
    lanes near_sum = m[step] + m[2 * step], near_gap = m[step] - m[2 * step];
    lanes far_sum = m[3 * step] + m[4 * step], far_gap = m[3 * step] - m[4 * step];
    y[0] = m[0] + near_sum + far_sum, y[next] = near_gap + 2 * far_gap;
    y[2 * next] = near_sum + 4 * far_sum, y[3 * next] = near_gap + 8 * far_gap + m[5 * step];
}

// A y, which takes a gradient back through gather_outputs.
INLINE void spread_outputs(const lanes *y, long step, lanes *m, long next) {
    lanes near_even = y[0] + y[2 * step], near_odd = y[step] + y[3 * step];
    lanes far_even = y[0] + 4 * y[2 * step], far_odd = 2 * y[step] + 8 * y[3 * step];
    m[0] = y[0], m[next] = near_even + near_odd, m[2 * next] = near_even - near_odd;
    m[3 * next] = far_even + far_odd, m[4 * next] = far_even - far_odd, m[5 * next] = y[3 * step];
}

static void transform_inputs(const shape *s, const float *features, long first, long count, float *planes) {
    long plane = plane_of(s->inputs) / LANES;
    for (long patch = 0; patch < count; patch++) {
        place p = place_of(s, first + patch);
        for (long channel = 0; channel < s->inputs; channel += LANES) {
            lanes across[POINTS], d[6];
            for (long y = -1; y < 5; y++) {
                UNROLL for (long x = -1; x < 5; x++) {
                    int inside = p.top + y >= 0 && p.top + y < s->height && p.left + x >= 0 && p.left + x < s->width;
                    d[x + 1] = inside ? AT(features + cell_of(s, p, y, x) * s->inputs + channel) : (lanes){0};
                }
                spread_inputs(d, 1, across + 6 * (y + 1), 1);
            }
            for (long x = 0; x < 6; x++) spread_inputs(across + x, 6, &AT(planes + patch * s->inputs + channel) + x * plane, 6 * plane);
        }
    }
}

// 8 rows of so many vectors: c = a b, or with adds c += a b.
INLINE void multiply_block(const float *a, long down, long along, const float *b, float *c, long depth, long width, int adds, int vectors) {
    lanes sums[ROWS][3];
    UNROLL for (int row = 0; row < ROWS; row++) {
        UNROLL for (int v = 0; v < vectors; v++) sums[row][v] = adds ? AT(c + row * width + v * LANES) : (lanes){0};
    }
    for (long k = 0; k < depth; k++, a += along, b += width) {
        __builtin_prefetch(b + depth * width, 0, 2);
        UNROLL for (int row = 0; row < ROWS; row++) {
            UNROLL for (int v = 0; v < vectors; v++) sums[row][v] += a[row * down] * AT(b + v * LANES);
        }
    }
    UNROLL for (int row = 0; row < ROWS; row++) {
        UNROLL for (int v = 0; v < vectors; v++) AT(c + row * width + v * LANES) = sums[row][v];
    }
}

static void multiply(const float *a, long down, long along, const float *b, float *c, long rows, long depth, long width, int adds) {
    for (long column = 0, vectors; column < width; column += vectors * LANES) {
        long left = (width - column) / LANES;
        vectors = left == 4 ? 2 : left > 3 ? 3 : left;
        for (long row = 0; row < rows; row += ROWS) {
            float *block = c + row * width + column;
            if (vectors == 3) multiply_block(a + row * down, down, along, b + column, block, depth, width, adds, 3);
            else if (vectors == 2) multiply_block(a + row * down, down, along, b + column, block, depth, width, adds, 2);
            else multiply_block(a + row * down, down, along, b + column, block, depth, width, adds, 1);
        }
    }
}

// results = max(gains * convolution + shifts + skip, least). The kernels are points x inputs x outputs, and the gains and shifts
// pictures x outputs. The skip may be null. The number of patches is a multiple of 8.
void convolve(const shape *s, const float *features, const float *kernels, const float *gains, const float *shifts, const float *skip,
              float least, float *results) {
    long in = s->inputs, out = s->outputs, plane = plane_of(out) / LANES;
    float *inputs = new_planes(in), *products = new_planes(out);
    for (long first = 0; first < patches_of(s); first += PATCHES) {
        long count = patches_of(s) - first < PATCHES ? patches_of(s) - first : PATCHES;
        transform_inputs(s, features, first, count, inputs);
        for (long point = 0; point < POINTS; point++) {
            multiply(inputs + point * plane_of(in), in, 1, kernels + point * in * out, products + point * plane_of(out), count, in, out, 0);
        }
        for (long patch = 0; patch < count; patch++) {
            place p = place_of(s, first + patch);
            for (long channel = 0; channel < out; channel += LANES) {
                lanes down[24], row[4], gain = AT(gains + p.picture * out + channel), shift = AT(shifts + p.picture * out + channel);
                for (long x = 0; x < 6; x++) gather_outputs(&AT(products + patch * out + channel) + x * plane, 6 * plane, down + x, 6);
                for (long y = 0; y < 4; y++) {
                    gather_outputs(down + 6 * y, 1, row, 1);
                    UNROLL for (long x = 0; x < 4; x++) {
                        long at = cell_of(s, p, y, x) * out + channel;
                        lanes sum = gain * row[x] + shift + (skip ? AT(skip + at) : (lanes){0});
                        AT(results + at) = (lanes)((choices)sum & (sum > least));
                    }
                }
            }
        }
    }
    free(inputs), free(products);
}

// Takes a gradient back through convolve's ReLU and gains, and adds up those of the shifts and of the gains' logarithms.
void unrectify(const shape *s, const float *results, const float *gradient, const float *gains, const float *shifts,
               float *inner, float *by_gains, float *by_shifts) {
    for (long cell = 0; cell < 16 * patches_of(s); cell++) {
        long own = cell / (s->height * s->width) * s->outputs, at = cell * s->outputs;
        for (long end = at + s->outputs; at < end; at += LANES, own += LANES) {
            lanes passed = (lanes)((choices)AT(gradient + at) & (AT(results + at) > 0));
            AT(by_shifts + own) += passed;
            AT(by_gains + own) += passed * (AT(results + at) - AT(shifts + own));
            AT(inner + at) = passed * AT(gains + own);
        }
    }
}

// The gradient of convolve's kernels.
void correlate(const shape *s, const float *features, const float *gradient, float *kernels) {
    long in = s->inputs, out = s->outputs, plane = plane_of(out) / LANES;
    float *inputs = new_planes(in), *products = new_planes(out);
    for (long first = 0; first < patches_of(s); first += PATCHES) {
        long count = patches_of(s) - first < PATCHES ? patches_of(s) - first : PATCHES;
        transform_inputs(s, features, first, count, inputs);
        for (long patch = 0; patch < count; patch++) {
            place p = place_of(s, first + patch);
            for (long channel = 0; channel < out; channel += LANES) {
                lanes across[24];
                for (long y = 0; y < 4; y++) {
                    spread_outputs(&AT(gradient + cell_of(s, p, y, 0) * out + channel), out / LANES, across + 6 * y, 1);
                }
                for (long x = 0; x < 6; x++) spread_outputs(across + x, 6, &AT(products + patch * out + channel) + x * plane, 6 * plane);
            }
        }
        for (long point = 0; point < POINTS; point++) {
            float *kernel = kernels + point * in * out;
            multiply(inputs + point * plane_of(in), 1, in, products + point * plane_of(out), kernel, in, count, out, first > 0);
        }
    }
    free(inputs), free(products);
}

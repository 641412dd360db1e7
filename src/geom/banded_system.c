#include "geom/banded_system.h"

#include <string.h>

/* A pivot this far below its diagonal entry is rounding noise. */
#define LEAST_PIVOT 1e-12

bool tsm_banded_reset(tsm_banded_system *banded, size_t rows, size_t width)
{
    size_t entries = rows * (width + 1);
    if (!TSM_RESERVE(banded->matrix, entries) || !TSM_RESERVE(banded->right, rows))
        return false;
    banded->width = width;
    banded->right.count = rows;
    memset(banded->matrix.at, 0, entries * sizeof *banded->matrix.at);
    memset(banded->right.at, 0, rows * sizeof *banded->right.at);
    return true;
}

/* L D L^T in place, with 1 / D on the diagonal, and the forward substitution along with it. */
static void factor(tsm_banded_system *banded)
{
    size_t row_size = banded->width + 1;
    tsm_point *x = banded->right.at;
    for (size_t i = 0; i < banded->right.count; i++) {
        double *row = banded->matrix.at + i * row_size, scaled[TSM_BANDED_MOST_WIDTH + 1],
               pivot = row[0];
        size_t reach = i < banded->width ? i : banded->width;
        for (size_t k = reach; k > 0; k--) {
            const double *above = row - k * row_size;
            double sum = row[k];
            for (size_t m = reach; m > k; m--)
                sum -= scaled[m] * above[m - k];
            scaled[k] = sum;
            row[k] = sum * above[0];
            pivot -= sum * row[k];
            x[i] = tsm_add_scaled(x[i], x[i - k], -row[k]);
        }
        row[0] = pivot > LEAST_PIVOT * row[0] ? 1 / pivot : 0;
    }
}

void tsm_banded_solve(tsm_banded_system *banded)
{
    factor(banded);
    tsm_point *x = banded->right.at;
    for (size_t i = banded->right.count; i-- > 0;) {
        x[i] = tsm_scale(x[i], *tsm_banded_entry(banded, i, i));
        for (size_t k = 1; k <= banded->width && i + k < banded->right.count; k++)
            x[i] = tsm_add_scaled(x[i], x[i + k], -*tsm_banded_entry(banded, i + k, i));
    }
}

void tsm_banded_free(tsm_banded_system *banded)
{
    free(banded->matrix.at);
    free(banded->right.at);
    *banded = (tsm_banded_system){0};
}

#include "geom/banded_system.h"

#include <string.h>

/* A pivot this far below its diagonal entry is rounding noise. */
#define LEAST_PIVOT 1e-12

bool tsm_banded_reset(tsm_banded_system *band, size_t rows, size_t width)
{
    size_t entries = rows * (width + 1);
    if (!TSM_RESERVE(band->matrix, entries) || !TSM_RESERVE(band->right, rows))
        return false;
    band->width = width;
    band->right.count = rows;
    memset(band->matrix.at, 0, entries * sizeof *band->matrix.at);
    memset(band->right.at, 0, rows * sizeof *band->right.at);
    return true;
}

/* L D L^T in place, with 1 / D on the diagonal, and the forward substitution along with it. */
static void factor(tsm_banded_system *band)
{
    size_t stride = band->width + 1;
    tsm_point *x = band->right.at;
    for (size_t i = 0; i < band->right.count; i++) {
        double *row = band->matrix.at + i * stride, scaled[TSM_BANDED_MOST_WIDTH + 1],
               pivot = row[0];
        size_t reach = i < band->width ? i : band->width;
        for (size_t k = reach; k > 0; k--) {
            const double *above = row - k * stride;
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

void tsm_banded_solve(tsm_banded_system *band)
{
    factor(band);
    tsm_point *x = band->right.at;
    for (size_t i = band->right.count; i-- > 0;) {
        x[i] = tsm_scale(x[i], *tsm_banded_entry(band, i, i));
        for (size_t k = 1; k <= band->width && i + k < band->right.count; k++)
            x[i] = tsm_add_scaled(x[i], x[i + k], -*tsm_banded_entry(band, i + k, i));
    }
}

void tsm_banded_free(tsm_banded_system *band)
{
    free(band->matrix.at);
    free(band->right.at);
    *band = (tsm_banded_system){0};
}

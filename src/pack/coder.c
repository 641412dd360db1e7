#include "pack/coder.h"

uint32_t tsm_pca_code_count(tsm_pca_coder *c, tsm_bits_context *context, size_t count)
{
    uint64_t coded = tsm_bits_number(c->bits, context, count);
    return tsm_bits_require(c->bits, coded < UINT32_MAX, "a list is too long") ? (uint32_t)coded
                                                                               : 0;
}

uint32_t tsm_pca_code_reference(tsm_pca_coder *c, tsm_bits_context *context, uint32_t *named,
                                size_t total, uint32_t item)
{
    const char *fault = "it refers to a node or edge that it does not have";
    if (tsm_bits_raw(c->bits, 1, item == *named))
        return tsm_bits_require(c->bits, *named < total, fault) ? (*named)++ : 0;
    uint32_t back = tsm_pca_code_count(c, context, *named - 1 - item);
    return tsm_bits_require(c->bits, back < *named, fault) ? *named - 1 - back : 0;
}

void tsm_pca_code_exact(tsm_pca_coder *c, unsigned axes, tsm_vertex *vertex)
{
    for (int axis = 0; axis < TSM_AXES; axis++) {
        if (!tsm_axes_have(axes, axis))
            continue;
        double *last = &c->last_exact[axis];
        uint64_t word = tsm_bits_of(vertex->at[axis]);
        if (!tsm_bits_raw(c->bits, 1, word == tsm_bits_of(*last))) {
            word = tsm_bits_raw(c->bits, 64, word);
            memcpy(last, &word, sizeof word);
        }
        vertex->at[axis] = *last;
        tsm_bits_require(c->bits, axis == TSM_M || isfinite(*last), "a coordinate is not finite");
    }
}

#include "io/copies.h"

void copies_put(copies *c, size_t slot, const void *wkb, size_t size)
{
    if (!c || size == 0)
        return;
    unsigned char *bytes = TSM_RESERVE(c->slots, slot + 1) ? malloc(size) : NULL;
    if (!bytes) {
        c->is_incomplete = true;
        return;
    }
    while (c->slots.count <= slot)
        c->slots.at[c->slots.count++] = (wkb_copy){0};
    c->slots.at[slot] = (wkb_copy){memcpy(bytes, wkb, size), size};
}

wkb_copy copies_get(const copies *c, size_t slot)
{
    return slot < c->slots.count ? c->slots.at[slot] : (wkb_copy){0};
}

void copies_free(copies *c)
{
    for (size_t i = 0; i < c->slots.count; i++)
        free(c->slots.at[i].wkb);
    free(c->slots.at);
    *c = (copies){0};
}

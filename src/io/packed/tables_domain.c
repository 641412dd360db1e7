/* Field domains. They pass through a plain description, which any version of GDAL can read past. */
#include "io/packed/tables.h"

#include <cpl_conv.h>

enum { DOMAIN_CODED, DOMAIN_RANGE, DOMAIN_GLOB }; /* as GDAL numbers them */
enum { MOST_POLICY = 2 };

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 3, 0)
typedef struct {
    char *pszCode, *pszValue;
} OGRCodedValue;
#endif

typedef struct domain {
    const char *name, *description, *glob;
    int kind, type, subtype, split_policy, merge_policy;
    const OGRCodedValue *codes; /* until one without a code */
    OGRField ends[2];
    bool includes_end[2];
} domain;

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
static void domain_describe(domain *d, GDALDatasetH dataset)
{
    OGRFieldDomainH handle = GDALDatasetGetFieldDomain(dataset, d->name);
    d->description = OGR_FldDomain_GetDescription(handle);
    d->kind = OGR_FldDomain_GetDomainType(handle);
    d->type = OGR_FldDomain_GetFieldType(handle);
    d->subtype = OGR_FldDomain_GetFieldSubType(handle);
    d->split_policy = OGR_FldDomain_GetSplitPolicy(handle);
    d->merge_policy = OGR_FldDomain_GetMergePolicy(handle);
    if (d->kind == DOMAIN_CODED) {
        d->codes = OGR_CodedFldDomain_GetEnumeration(handle);
    } else if (d->kind == DOMAIN_RANGE) {
        d->ends[0] = *OGR_RangeFldDomain_GetMin(handle, &d->includes_end[0]);
        d->ends[1] = *OGR_RangeFldDomain_GetMax(handle, &d->includes_end[1]);
    } else {
        d->glob = OGR_GlobFldDomain_GetGlob(handle);
    }
}

static bool domain_create(const domain *d, GDALDatasetH dataset)
{
    OGRFieldDomainH handle;
    if (d->kind == DOMAIN_CODED)
        handle = OGR_CodedFldDomain_Create(d->name, d->description, d->type, d->subtype, d->codes);
    else if (d->kind == DOMAIN_RANGE)
        handle =
            OGR_RangeFldDomain_Create(d->name, d->description, d->type, d->subtype, &d->ends[0],
                                      d->includes_end[0], &d->ends[1], d->includes_end[1]);
    else
        handle = OGR_GlobFldDomain_Create(d->name, d->description, d->type, d->subtype, d->glob);
    if (!handle)
        return false;
    OGR_FldDomain_SetSplitPolicy(handle, d->split_policy);
    OGR_FldDomain_SetMergePolicy(handle, d->merge_policy);
    bool added = GDALDatasetAddFieldDomain(dataset, handle, NULL);
    OGR_FldDomain_Destroy(handle);
    return added;
}
#else
#define domain_describe(d, dataset) (void)(dataset)
#define domain_create(d, dataset) true
#endif

/* Returns a copy of the list, for CPLFree(). Its texts are borrowed. */
static OGRCodedValue *codes_serialize(archive *a, const OGRCodedValue *given)
{
    int count = 0;
    while (given && given[count].pszCode)
        count++;
    count = archive_count(a, (size_t)count);
    OGRCodedValue *codes = CPLCalloc((size_t)count + 1, sizeof *codes);
    for (int i = 0; i < count; i++) {
        OGRCodedValue code = given ? given[i] : codes[i];
        codes[i].pszCode = (char *)archive_text(a, code.pszCode);
        if (archive_flag(a, code.pszValue != NULL))
            codes[i].pszValue = (char *)archive_text(a, code.pszValue);
    }
    return codes;
}

static void range_serialize(archive *a, domain *d)
{
    bool is_ordered = d->type == OFTInteger || d->type == OFTInteger64 || d->type == OFTReal ||
                      d->type == OFTDateTime;
    for (int end = 0; end < 2 && archive_require(a, is_ordered); end++) {
        CPLFree(archive_value(a, d->type, &d->ends[end]));
        d->includes_end[end] = archive_flag(a, d->includes_end[end]);
    }
}

void tables_serialize_domain(archive *a, GDALDatasetH dataset, const char *name)
{
    domain d = {.name = archive_text(a, name)};
    if (!a->is_reading)
        domain_describe(&d, dataset);
    d.description = archive_text(a, d.description);
    d.kind = archive_integer(a, d.kind, DOMAIN_CODED, DOMAIN_GLOB);
    d.type = archive_integer(a, d.type, 0, OFTMaxType);
    d.subtype = archive_integer(a, d.subtype, 0, INT32_MAX);
    d.subtype = d.subtype <= OFSTMaxSubType ? d.subtype : OFSTNone;
    d.split_policy = archive_integer(a, d.split_policy, 0, MOST_POLICY);
    d.merge_policy = archive_integer(a, d.merge_policy, 0, MOST_POLICY);
    OGRCodedValue *codes = NULL;
    if (d.kind == DOMAIN_CODED)
        d.codes = codes = codes_serialize(a, d.codes);
    else if (d.kind == DOMAIN_RANGE)
        range_serialize(a, &d);
    else
        d.glob = archive_text(a, d.glob);
    if (a->is_reading && !a->failed)
        archive_require(a, domain_create(&d, dataset));
    CPLFree(codes);
}

#include "round/lattice.h"

/* The powers of ten up to this one are doubles. */
enum { MOST_DECIMALS = 22 };

/* A step with more digits is not meant as a decimal. */
#define MOST_MULTIPLE 1e9

#define NEARLY (1 + 8 * DBL_EPSILON)

tsm_lattice tsm_lattice_of(double step)
{
    double divisor = 1;
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        double scaled = step * divisor, multiple = round(scaled);
        if (multiple < MOST_MULTIPLE && multiple <= scaled * NEARLY && scaled <= multiple * NEARLY)
            return (tsm_lattice){multiple / divisor, multiple, divisor};
        divisor *= 10;
    }
    return (tsm_lattice){step, step, 1};
}

double tsm_power_of_ten_below(double length)
{
    double power = 1;
    while (power > length * NEARLY && power > DBL_MIN)
        power = tsm_lattice_of(power / 10).step;
    while (power * 10 <= length * NEARLY && power < DBL_MAX / 10)
        power *= 10;
    return power;
}

double tsm_round_step_below(double length)
{
    double power = tsm_power_of_ten_below(length), digit = length * NEARLY / power;
    return tsm_lattice_of(power * (digit >= 5 ? 5 : digit >= 2 ? 2 : 1)).step;
}

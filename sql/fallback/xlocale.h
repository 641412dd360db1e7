/* The headers of a server that was built with an old C library, as conda-forge's is, include this
 * file. glibc 2.26 merged it into locale.h. */
#include <locale.h>

extern double tsm_tune[32];

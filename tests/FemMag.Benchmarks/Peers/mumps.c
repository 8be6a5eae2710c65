/* Times MUMPS's analysis and complex-symmetric LDLT on a matrix that Mumps.cs wrote.
   Usage: mumps FILE ORDERING, where ORDERING is a value of ICNTL(7). Prints JSON. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <zmumps_c.h>

#define ICNTL(i) icntl[(i) - 1]
#define INFOG(i) infog[(i) - 1]

static void *take(FILE *file, size_t size, size_t count) {
  void *data = malloc(size * count);
  if (!file || !data || fread(data, size, count, file) != count) {
    fputs("cannot read the matrix\n", stderr);
    exit(1);
  }
  return data;
}

static double timed(ZMUMPS_STRUC_C *solver, int job) {
  struct timespec from, to;
  solver->job = job;
  clock_gettime(CLOCK_MONOTONIC, &from);
  zmumps_c(solver);
  clock_gettime(CLOCK_MONOTONIC, &to);
  if (solver->INFOG(1) < 0) {
    fprintf(stderr, "MUMPS job %d failed with %d\n", job, solver->INFOG(1));
    exit(1);
  }
  return (to.tv_sec - from.tv_sec) + 1e-9 * (to.tv_nsec - from.tv_nsec);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  ZMUMPS_STRUC_C solver = {.comm_fortran = -987654, .par = 1, .sym = 2};
  timed(&solver, -1);

  FILE *file = fopen(argv[1], "rb");
  int *sizes = take(file, sizeof(int), 2);
  solver.n = sizes[0];
  solver.nnz = sizes[1];
  solver.irn = take(file, sizeof(int), sizes[1]);
  solver.jcn = take(file, sizeof(int), sizes[1]);
  solver.a = take(file, sizeof(*solver.a), sizes[1]);

  /* Silent, and spared what FemMag does not do either: matching, scaling and pivoting. */
  solver.ICNTL(3) = solver.ICNTL(4) = solver.ICNTL(6) = solver.ICNTL(8) = 0;
  solver.ICNTL(12) = 1;
  solver.cntl[0] = 0;
  solver.ICNTL(7) = atoi(argv[2]);

  double order = timed(&solver, 1), factor = timed(&solver, 2);
  double entries = solver.INFOG(29) < 0 ? -1e6 * solver.INFOG(29) : solver.INFOG(29);
  printf("{\"order_s\": %g, \"factor_s\": %g, \"entries\": %.0f, \"operations\": %g, \"ordering\": %d}\n",
         order, factor, entries, solver.rinfog[2], solver.INFOG(7));
  return 0;
}

"""Solves the system in the current folder, with the PETSc options on the command line.

Rank r reads its triplets and right-hand side from r.rows, r.columns, r.values and r.b, and writes
r.x. Rank 0 prints the times and the iteration count as JSON.
"""
import json
import sys
import time

import numpy
import petsc4py

petsc4py.init(sys.argv)
from petsc4py import PETSc

world = PETSc.COMM_WORLD


def read(name, kind):
    return numpy.fromfile(f"{world.rank}.{name}", kind)


def read_matrix(size):
    rows, columns = (read(name, numpy.int32).astype(PETSc.IntType) for name in ("rows", "columns"))
    order = numpy.lexsort((columns, rows))
    starts = numpy.append(0, numpy.bincount(rows - rows.min()).cumsum()).astype(PETSc.IntType)
    entries = (starts, columns[order], read("values", numpy.float64)[order])
    matrix = PETSc.Mat().createAIJ(((size, None), (size, None)), csr=entries)
    matrix.assemble()
    # This spares GAMG from symmetrising its graph.
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    return matrix


def seconds_of(work):
    world.barrier()
    start = time.perf_counter()
    work()
    world.barrier()
    return time.perf_counter() - start


right_side = read("b", numpy.float64)
matrix = read_matrix(len(right_side))
x, b = matrix.createVecs()
b.setArray(right_side)

solver = PETSc.KSP().create()
solver.setOperators(matrix)
solver.setFromOptions()
setup = seconds_of(solver.setUp)
solve = seconds_of(lambda: solver.solve(b, x))

x.getArray().tofile(f"{world.rank}.x")
if world.rank == 0:
    print(json.dumps({"setup": setup, "solve": solve, "iterations": solver.getIterationNumber()}))

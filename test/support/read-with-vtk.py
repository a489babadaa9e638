"""Prints, as JSON, what VTK finds in a VTU file."""
import json
import sys

from vtkmodules.vtkCommonDataModel import VTK_POLYHEDRON, vtkTetra
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def values(array):
    return [array.GetValue(index) for index in range(array.GetNumberOfValues())]


def corners(cell):
    return [cell.GetPoints().GetPoint(index) for index in range(cell.GetNumberOfPoints())]


def vertex_mean(cell):
    return [sum(axis) / len(axis) for axis in zip(*corners(cell))]


def polyhedron_volume(cell):
    """From the faces, since VTK's own measure ignores them and so cannot see one turned over."""
    apex = vertex_mean(cell)
    volume = 0
    for index in range(cell.GetNumberOfFaces()):
        hub, *rim = corners(cell.GetFace(index))
        volume += sum(vtkTetra.ComputeVolume(apex, hub, a, b) for a, b in zip(rim, rim[1:]))
    return volume


reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()

sizes = vtkCellSizeFilter()
sizes.SetInputData(grid)
sizes.Update()
volumes = values(sizes.GetOutput().GetCellData().GetArray("Volume"))

cells = range(grid.GetNumberOfCells())
for index in cells:
    if grid.GetCellType(index) == VTK_POLYHEDRON:
        volumes[index] = polyhedron_volume(grid.GetCell(index))

data = grid.GetCellData()
arrays = [data.GetArray(index) for index in range(data.GetNumberOfArrays())]
found = {
    "time": grid.GetFieldData().GetArray("TimeValue").GetValue(0),
    "pointCount": grid.GetNumberOfPoints(),
    "types": [grid.GetCellType(index) for index in cells],
    "volumes": volumes,
    "vertexMeans": [vertex_mean(grid.GetCell(index)) for index in cells],
    "cellData": {array.GetName(): values(array) for array in arrays},
}
json.dump(found, sys.stdout)

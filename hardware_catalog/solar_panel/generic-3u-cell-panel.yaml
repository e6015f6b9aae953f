format: 1
kind: solar_panel
description: Body panel for a 3U face, rated by its triple-junction cells.
suits: [3U, 6U, 12U, 16U]
mass: 140 g
size: [82 mm, 325 mm, 2 mm]
cells: 7
cell_area: 30 cm2
efficiency: 29 %
degradation: 2 %/yr
temperature_coefficient: -0.25 %/K
source: >-
  No product: round values for an early study. Replace it with a real part before buying.
assumed: [mass, size, cells, cell_area, efficiency, degradation, temperature_coefficient]

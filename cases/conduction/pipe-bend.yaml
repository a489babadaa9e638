# Steady conduction round a bend, on three blocks with curved edges
physics: conduction
mesh:
  blocks:
    vertices:
      inletInner: [1, -2]
      inletOuter: [2, -2]
      startInner: [1, 0]
      startOuter: [2, 0]
      endInner: [0, 1]
      endOuter: [0, 2]
      outletInner: [-2, 1]
      outletOuter: [-2, 2]
    blocks: # The first count runs from the first corner to the second.
      - { corners: [inletInner, inletOuter, startOuter, startInner], cells: [12, 20] }
      - { corners: [startInner, startOuter, endOuter, endInner], cells: [12, 24], zone: bend }
      - { corners: [endInner, endOuter, outletOuter, outletInner], cells: [12, 20] }
    edges:
      - { between: [startInner, endInner], centre: [0, 0] }
      - { between: [startOuter, endOuter], centre: [0, 0] }
    patches: # The sides left over form the patch "unnamed".
      inlet: [[inletInner, inletOuter]]
      outlet: [[outletInner, outletOuter]]
material: { conductivity: 1 }
boundaries:
  inlet: { temperature: 400 }
  outlet: { temperature: 300 }
  unnamed: insulated
probes:
  middle: [1.06, 1.06] # 350 K, by symmetry

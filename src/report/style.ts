export const STYLE = `
* { box-sizing: border-box }
body { margin: 0 auto; padding: 32px 24px; max-width: 1216px; color: #1a1a1a; background: #fff;
  font: 15px/1.45 Helvetica, Arial, 'Liberation Sans', sans-serif; overflow-wrap: break-word }
h1 { margin: 0; font-size: 28px }
h2 { margin: 0; font-size: 17px; min-width: 0 }
p { margin: 6px 0 0; color: #555 }
main { display: grid; gap: 36px 48px; margin-top: 28px;
  grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)) }
section { min-width: 0; overflow-x: auto; break-inside: avoid }
section.wide { grid-column: 1 / -1 }
section > header { display: flex; justify-content: space-between; align-items: baseline; gap: 12px;
  min-height: 32px; margin-bottom: 8px; border-bottom: 1px solid #ccc }
svg { display: block; max-width: 100%; height: auto }
button, select { font: inherit; font-size: 13px; padding: 2px 9px; color: inherit; max-width: 100%;
  background: #fff; border: 1px solid #bbb; border-radius: 4px; cursor: pointer; flex: none }
button:hover { background: #f0f0f0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 3px 20px 3px 0; text-align: left; vertical-align: top }
.table :is(th, td) { text-align: right; border-bottom: 1px solid #e6e6e6 }
.table :is(th, td):first-child { text-align: left }
.facts th { font-weight: normal; color: #555; min-width: 11em }
.facts td { white-space: pre-line }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 16px; margin-top: 6px;
  font-size: 13px }
.controls input { vertical-align: middle; accent-color: #0072b2 }
.controls [type=range] { width: 210px }
.zoomed { touch-action: none; cursor: move }
canvas { display: block; width: 100%; cursor: grab }
.ramp { display: inline-block; width: 140px; height: 12px; vertical-align: middle }
.table :is(th, td) { overflow-wrap: normal }
@media (max-width: 520px) { body { padding: 16px 10px } .facts th { min-width: 0 } th, td { padding-right: 10px } }
@media print { button, .controls { display: none } }
`;

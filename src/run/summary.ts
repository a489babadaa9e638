// Inside the code every physics has the summary of a flow. That of conduction is stored, and given to
// users, under keys of its own.
import type { AnySummary, FlowSummary, Summary } from './types.js';

export function toStored(summary: FlowSummary, physics: string): AnySummary {
  if (physics !== 'conduction') return summary;
  const { fields, errors, patches, balances, ...rest } = summary;
  const heatFlow = Object.entries(patches).map(([name, readings]) => [name, readings.heatFlow]);
  return {
    ...rest,
    ...fields,
    patches,
    heatFlow: Object.fromEntries(heatFlow),
    energy: balances?.energy,
    error: errors?.temperature as Summary['error'],
  };
}

export function fromStored(summary: AnySummary): FlowSummary {
  if (summary.fields) return summary as FlowSummary;
  const { temperature, liquidFraction, heatFlow, energy, error, ...rest } = summary as Summary;
  return {
    ...rest,
    fields: { temperature, ...(liquidFraction && { liquidFraction }) },
    errors: error && { temperature: error },
    patches:
      summary.patches ??
      Object.fromEntries(
        Object.entries(heatFlow).map(([name, flow]) => [name, { heatFlow: flow }]),
      ),
    balances: { energy },
  };
}

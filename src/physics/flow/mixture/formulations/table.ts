import type { MixtureCase } from '../../../multiphase/schema.js';
import { basic, regularised } from './basic.js';
import type { Formulation } from './formulation.js';
import { gidaspow } from './gidaspow.js';
import { hancox } from './hancox.js';
import { rudingerChang } from './rudinger-chang.js';
import { soo } from './soo.js';
const formulationTable: Record<NonNullable<MixtureCase['formulation']>, Formulation> = {
  basic,
  soo,
  rudingerChang,
  hancox,
  gidaspow,
};

export const formulationOf = ({ formulation }: MixtureCase): Formulation =>
  formulation ? formulationTable[formulation] : regularised;
